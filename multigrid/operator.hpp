#pragma once

#include "base/aligned_vector.hpp"
#include "multigrid/block_matrix.hpp"

namespace fluctus::mg {

/// Values at all nodes of a level, with a node's unknowns next to each other.
using Vector = AlignedVector<double>;

/// The discrete equations R(u) = 0 of one level: all that a solver knows of them. The ghost values of `u` must be
/// current; results are for owned nodes.
class Operator {
 public:
  virtual ~Operator() = default;

  /// Unknowns per node.
  [[nodiscard]] virtual int width() const = 0;
  /// The net flux out of each control volume.
  virtual void residual(const double* u, double* r) = 0;
  /// The residual without its dissipation, which a multistage scheme treats apart.
  virtual void convection(const double* u, double* r) = 0;
  /// For each node, its volume over its local time step at a Courant number of 1.
  virtual void radii(const double* u, double* radii) = 0;
  /// The Jacobian of a first-order upwind residual, and the radii.
  virtual void jacobian(const double* u, BlockMatrix& matrix, double* radii) = 0;
  /// to = from + scale * change, cut back at each node as far as its state needs to stay admissible.
  /// `to` may be either of the other two.
  virtual void advance(const double* from, const double* change, double scale, double* to) = 0;
  /// The greatest relative change of a node's state that advance() has made since the last Jacobian, on this rank.
  [[nodiscard]] virtual double drift() const = 0;
  /// How much stiffer than its Jacobian the residual can be; an implicit step is shortened by this factor.
  [[nodiscard]] virtual double stiffness() const = 0;
};

}  // namespace fluctus::mg

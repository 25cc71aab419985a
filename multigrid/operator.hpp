#pragma once

#include <span>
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
  /// Whether the next two may ever serve; the same on all ranks.
  [[nodiscard]] virtual bool has_estimates() const { return false; }
  /// If positive, rounded_residual() can stand in near the state of the last residual. Over a change of this size,
  /// against change_scale(), it is nearly linear and its round-off is small.
  [[nodiscard]] virtual double rounding_step() const { return 0; }
  /// The residual at from + stretch (u - from), mostly in single precision.
  virtual void rounded_residual(const double* /*from*/, const double* /*u*/, double /*stretch*/, double* /*r*/) {}
  /// Memory that the equations use only within a residual, and lend in between.
  [[nodiscard]] virtual std::span<std::byte> spare_memory() { return {}; }
  /// The residual without its dissipation, which a multistage scheme treats apart.
  virtual void convection(const double* u, double* r) = 0;
  /// For each node, its volume over its local time step at a Courant number of 1.
  virtual void radii(const double* u, double* radii) = 0;
  /// Turns residuals into the rates at which they change the state in pseudo-time, for the state of the last residual.
  virtual void precondition(double* /*r*/) {}
  /// The matrix of an implicit step: V / dt at this Courant number, plus the Jacobian of a first-order upwind residual.
  virtual void jacobian(const double* u, double cfl, BlockMatrix& matrix) = 0;
  /// Whether jacobian() can fill a packed matrix, and its entries are so alike in size that this does no harm.
  [[nodiscard]] virtual bool suits_packed_blocks() const { return false; }
  /// How many of the last unknowns an implicit step solves for apart from the rest, and on the finest level only.
  /// If there are any, jacobian() also takes a matrix as wide as the rest, and fills it for them alone.
  [[nodiscard]] virtual int loose_width() const { return 0; }
  /// The matrix of those last unknowns, at the state of the last Jacobian.
  virtual void loose_jacobian(double /*cfl*/, BlockMatrix& /*matrix*/) {}
  /// The usual size of changes in one unknown, and of its equation's residual. Only their ratios count.
  [[nodiscard]] virtual double change_scale(int /*unknown*/) const { return 1; }
  [[nodiscard]] virtual double residual_scale(int /*unknown*/) const { return 1; }
  /// to = from + scale * change, cut back at each node as far as its state needs to stay admissible.
  /// `to` may be either of the other two. Returns the greatest relative change that was asked of a node on this rank.
  virtual double advance(const double* from, const double* change, double scale, double* to) = 0;
  /// The sum of those since the last Jacobian.
  [[nodiscard]] virtual double drift() const = 0;
  /// An implicit step is shortened by this factor. It is 1 where the residual is up to 1.7 times as stiff as its
  /// Jacobian.
  [[nodiscard]] virtual double stiffness() const = 0;

  /// Whether these are the transposed equations of others, for which restriction and prolongation change places.
  [[nodiscard]] virtual bool is_transposed() const { return false; }
};

}  // namespace fluctus::mg

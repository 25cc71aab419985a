#pragma once

#include "backends/mesher.hpp"
#include "case/problem.hpp"
#include "fluctus/result.hpp"
#include "multigrid/grid.hpp"

namespace fluctus {

/// Where a mesh errs in one output: the error of interpolating each flux, weighted by the gradient of its adjoint
/// (Loseille, Dervieux and Alauzet 2010).
class ErrorField {
 public:
  /// The fields are in the solver's units, and `adjoint` has some values for each node.
  ErrorField(const Mesh& mesh, const Problem& problem, const std::vector<Field>& fields,
             const std::vector<double>& adjoint);

  /// The median dual.
  [[nodiscard]] const mg::Grid& grid() const { return grid_; }
  /// For each edge of it, about what halving that would gain.
  [[nodiscard]] std::vector<double> of_edges() const;
  /// In 2D, at each node the matrix H for which an edge e errs by e . H e in a unit of area.
  [[nodiscard]] std::vector<PlaneMetric> hessians() const;

 private:
  using Values = std::vector<double>;
  [[nodiscard]] std::vector<Point> gradient_of(const Values& values) const;
  [[nodiscard]] Values smoothed(Values values) const;

  mg::Grid grid_;
  Buckets<mg::Neighbour> neighbours_;
  std::vector<Point> weights_;                   ///< of each neighbour in a gradient
  std::vector<std::vector<Point>> flux_slopes_;  ///< for each component of each flux
  std::vector<Values> importances_;              ///< likewise, the size of the adjoint's slope that multiplies it
};

}  // namespace fluctus

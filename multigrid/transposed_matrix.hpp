#pragma once

#include "base/aligned_vector.hpp"
#include "multigrid/grid.hpp"

namespace fluctus::mg {

/// The transpose of a Jacobian of any stencil, in single precision. It multiplies differences between nodes, since the
/// columns of a conservative scheme sum to zero and rounded ones would not.
class TransposedMatrix {
 public:
  /// `rows_of` lists, for each node, the other owned nodes whose residuals depend on it.
  TransposedMatrix(const Grid& grid, int width, Buckets<> rows_of);

  [[nodiscard]] std::span<const Index> rows_of(Index node) const { return rows_of_[node]; }
  /// Takes the derivatives by one unknown of a node as (moved - unmoved) / step, from two whole residuals.
  void set_column(Index node, int unknown, const double* moved, const double* unmoved, double step);
  /// x has current ghosts; y gets a part for the ghosts too, which belongs to their owners.
  void multiply(const double* x, double* y) const;

 private:
  template <int N>
  void multiply_range(Range range, const double* x, double* y) const;

  const Grid& grid_;
  std::size_t width_;
  Buckets<> rows_of_;
  AlignedVector<float> values_;  ///< for each node, the sum of all its blocks, and then those of its other rows
};

}  // namespace fluctus::mg

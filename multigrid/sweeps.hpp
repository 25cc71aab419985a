#pragma once

#include "base/parallel/communicator.hpp"
#include "multigrid/block_matrix.hpp"

namespace fluctus::mg {

/// Solves A x = b roughly, by symmetric block sweeps with the factorisation (E + L) E^-1 (E + U). E = D would
/// be Gauss-Seidel; E comes from the incomplete factorisation, which solves along strongly coupled lines too.
/// Each thread sweeps its own range, and sees the others' values of the sweep before.
class Sweeps {
 public:
  Sweeps(const Grid& grid, const BlockMatrix& matrix, Halo* halo) : Sweeps(grid, matrix, halo, nullptr) {}
  /// Saves a block for each node, since factor() then overwrites the matrix's diagonal.
  static Sweeps in_place(const Grid& grid, BlockMatrix& matrix, Halo* halo) {
    return {grid, matrix, halo, matrix.block(0)};
  }
  Sweeps(const Sweeps&) = delete;
  Sweeps& operator=(const Sweeps&) = delete;

  /// Call after the matrix has changed.
  void factor();
  /// b and x hold the owned nodes, and may be the same array.
  void solve(const double* b, double* x, int sweeps) { solve(b, x, matrix_.width(), sweeps); }
  /// The same where a node's values begin every `stride` entries.
  void solve(const double* b, double* x, std::size_t stride, int sweeps);

 private:
  Sweeps(const Grid& grid, const BlockMatrix& matrix, Halo* halo, float* diagonal);

  template <int N>
  void factor_range(Range range);
  template <int N>
  void first_sweep(Range range, const double* b, std::size_t stride);
  template <int N>
  void couple_outer(int part);
  template <int N>
  void later_sweep(Range range);
  template <int N>
  void sweep_back(Range range);
  template <int N>
  void exchange();

  const Grid& grid_;
  const BlockMatrix& matrix_;
  Halo* halo_;
  std::vector<std::vector<Index>> outer_rows_;  ///< for each range, its rows that have outer blocks
  AlignedVector<float> inverse_;                ///< E^-1
  AlignedVector<float> own_excess_;
  float* excess_;                   ///< E - D
  AlignedVector<float> b_, x_, y_;  ///< y = x + E^-1 U x
  AlignedVector<float> w_;          ///< what the forward sweep multiplies L by
  AlignedVector<float> outer_;      ///< the outer blocks times x, as b holds it at present
  std::vector<double> returned_;    ///< of a transposed matrix: what the ghosts' rows add to those products
};

}  // namespace fluctus::mg

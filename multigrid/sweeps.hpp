#pragma once

#include "base/parallel/communicator.hpp"
#include "multigrid/level.hpp"

namespace fluctus::mg {

/// Solves with a matrix roughly.
class Relaxation {
 public:
  virtual ~Relaxation() = default;
  /// Call after the matrix has changed.
  virtual void factor() = 0;
  /// b and x hold the owned nodes, whose values begin every `stride` entries, and may be the same array.
  virtual void solve(const double* b, double* x, std::size_t stride, int sweeps) = 0;
};

/// Sweeps that overwrite the matrix with its factors, which saves memory.
std::unique_ptr<Relaxation> sweeps_in_place(const Level& level, BlockMatrix& matrix);

/// Solves A x = b roughly, by symmetric block sweeps with the factorisation (E + L) E^-1 (E + U). E = D would
/// be Gauss-Seidel; E comes from the incomplete factorisation, which solves along strongly coupled lines too.
/// Each thread sweeps its own range, and sees the others' values of the sweep before.
class Sweeps final : public Relaxation {
 public:
  Sweeps(const Grid& grid, const BlockMatrix& matrix, Halo* halo) : Sweeps(grid, matrix, halo, nullptr) {}
  /// factor() overwrites `diagonal`, if that is the matrix's own.
  Sweeps(const Grid& grid, const BlockMatrix& matrix, Halo* halo, float* diagonal);
  Sweeps(const Sweeps&) = delete;
  Sweeps& operator=(const Sweeps&) = delete;

  void factor() override;
  void solve(const double* b, double* x, std::size_t stride, int sweeps) override;
  void solve(const double* b, double* x, int sweeps) { solve(b, x, matrix_.width(), sweeps); }

 private:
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
  std::vector<std::vector<Index>> outer_rows_;
  AlignedVector<float> inverse_;  ///< E^-1
  AlignedVector<float> own_excess_;
  float* excess_;                   ///< E - D
  AlignedVector<float> b_, x_, y_;  ///< y = x + E^-1 U x
  AlignedVector<float> outer_;      ///< the outer blocks times x, as b holds it at present
  std::vector<double> returned_;    ///< of a transposed matrix: what the ghosts' rows add to those products
};

}  // namespace fluctus::mg

#pragma once

#include <array>
#include <cmath>
#include <cstring>
#include <type_traits>
#include <utility>

// Algebra on one single-precision block, with a column in each SIMD register. Lanes past the block's width hold
// whatever follows it in memory and are never used. Eigen leaves 5x5 blocks unvectorised, and these loops are hot.
namespace fluctus::mg {

using Float4 = float __attribute__((vector_size(16)));
using Float8 = float __attribute__((vector_size(32)));

template <int N>
using Column = std::conditional_t<(N <= 4), Float4, Float8>;

/// The floats that a vector of N values takes in an array of columns.
constexpr int padded(int width) { return width <= 4 ? 4 : 8; }

template <int N>
Column<N> load_column(const float* from) {
  Column<N> column;
  std::memcpy(&column, from, sizeof column);
  return column;
}

template <int N>
void store_column(const Column<N>& column, float* to) {
  std::memcpy(to, &column, sizeof column);
}

/// The block times x. Two partial sums shorten the chain of dependent operations.
template <int N, class Values>
[[gnu::always_inline]] inline Column<N> times(const float* block, const Values& x) {
  Column<N> even = load_column<N>(block) * x[0];
  if constexpr (N == 1) {
    return even;
  } else {
    Column<N> odd = load_column<N>(block + N) * x[1];
    for (int c = 2; c < N; ++c) (c % 2 == 0 ? even : odd) += load_column<N>(block + c * N) * x[c];
    return even + odd;
  }
}

template <int N>
struct SmallBlock {
  std::array<Column<N>, N> columns;

  static SmallBlock load(const float* from) {
    SmallBlock block;
    for (int c = 0; c < N; ++c) block.columns[c] = load_column<N>(from + c * N);
    return block;
  }

  void store(float* to) const {
    for (int c = 0; c < N; ++c) std::memcpy(to + c * N, &columns[c], N * sizeof(float));
  }

  /// Gauss-Jordan elimination on columns, with partial pivoting.
  [[nodiscard]] SmallBlock inverse() const {
    SmallBlock a = *this;
    SmallBlock result{};
    for (int c = 0; c < N; ++c) result.columns[c][c] = 1;
#pragma GCC unroll 8
    for (int k = 0; k < N; ++k) {
#pragma GCC unroll 8
      for (int c = k + 1; c < N; ++c) {
        if (std::abs(a.columns[c][k]) > 50 * std::abs(a.columns[k][k])) [[unlikely]] {
          std::swap(a.columns[c], a.columns[k]);
          std::swap(result.columns[c], result.columns[k]);
        }
      }
      const float scale = 1 / a.columns[k][k];
      a.columns[k] *= scale;
      result.columns[k] *= scale;
#pragma GCC unroll 8
      for (int c = 0; c < N; ++c) {
        if (c == k) continue;
        const float factor = a.columns[c][k];
        a.columns[c] -= factor * a.columns[k];
        result.columns[c] -= factor * result.columns[k];
      }
    }
    return result;
  }
};

}  // namespace fluctus::mg

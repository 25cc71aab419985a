#include "multigrid/transposed_matrix.hpp"

#include "base/prefetch.hpp"
#include "multigrid/small_block.hpp"
#include "multigrid/width.hpp"

namespace fluctus::mg {

TransposedMatrix::TransposedMatrix(const Grid& grid, int width, Buckets<> rows_of)
    : grid_(grid),
      width_(width),
      rows_of_(std::move(rows_of)),
      values_((rows_of_.items.size() + grid.nodes()) * width_ * width_ + padded(width)) {}

void TransposedMatrix::set_column(Index node, int unknown, const double* moved, const double* unmoved, double step) {
  with_width(static_cast<int>(width_), [&](auto width) {
    constexpr std::size_t n = width();
    float* const own = values_.data() + (static_cast<std::size_t>(rows_of_.start[node]) + node) * n * n + unknown;
    const double scale = 1 / step;
    std::array<double, n> sum{};
    const auto slope = [&](std::size_t row, std::size_t k) {
      return scale * (moved[row * n + k] - unmoved[row * n + k]);
    };
    for (std::size_t k = 0; k < n && node < grid_.owned(); ++k) sum[k] = slope(node, k);
    float* block = own;
    for (const Index row : rows_of_[node]) {
      block += n * n;
      for (std::size_t k = 0; k < n; ++k) {
        sum[k] += slope(row, k);
        block[k * n] = static_cast<float>(slope(row, k));
      }
    }
    for (std::size_t k = 0; k < n; ++k) own[k * n] = static_cast<float>(sum[k]);
  });
}

template <int N>
[[gnu::flatten]] void TransposedMatrix::multiply_range(Range range, const double* x, double* y) const {
  constexpr std::size_t n = N;
  const float* block = values_.data() + (static_cast<std::size_t>(rows_of_.start[range.begin]) + range.begin) * n * n;
  for (std::size_t node = range.begin; node < static_cast<std::size_t>(range.end); ++node) {
    std::array<double, n> own;
    std::array<float, n> factors;
    for (std::size_t k = 0; k < n; ++k) factors[k] = static_cast<float>(own[k] = x[node * n + k]);
    Column<N> sum = times<N>(block, factors);
    block += n * n;
    for (const std::size_t row : rows_of_[static_cast<Index>(node)]) {
      for (std::size_t k = 0; k < n; ++k) factors[k] = static_cast<float>(x[row * n + k] - own[k]);
      fetch_ahead<n * n * sizeof(float)>(block);
      sum += times<N>(block, factors);
      block += n * n;
    }
    for (std::size_t k = 0; k < n; ++k) y[node * n + k] = sum[k];
  }
}

void TransposedMatrix::multiply(const double* x, double* y) const {
  with_width(static_cast<int>(width_), [&](auto width) {
    for_each_part(grid_.ranges.size(), [&](int part) { multiply_range<width()>(with_ghosts(grid_, part), x, y); });
  });
}

}  // namespace fluctus::mg

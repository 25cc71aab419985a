#include "basis_kernels.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "base/parallel/threads.hpp"

namespace fluctus::trilinos {
namespace {

/// Calls body(part, begin, end) for pieces that stay in the first-level cache while the columns stream past.
template <class Body>
void for_each_piece(std::size_t length, int threads, const Body& body) {
  constexpr std::size_t piece = 2048;
  for_each_part(threads, [&](int part) {
    const std::size_t end = length * (part + 1) / threads;
    for (std::size_t k = length * part / threads; k < end; k += piece) body(part, k, std::min(k + piece, end));
  });
}

/// Many partial sums, since one would wait on each addition.
double dot(const double* a, const double* b, std::size_t length) {
  constexpr std::size_t lanes = 32;
  std::array<double, lanes> sums{};
  std::size_t k = 0;
  for (; k + lanes <= length; k += lanes) {
#pragma GCC unroll 32
    for (std::size_t lane = 0; lane < lanes; ++lane) sums[lane] += a[k + lane] * b[k + lane];
  }
  return std::inner_product(a + k, a + length, b + k, std::accumulate(sums.begin(), sums.end(), 0.0));
}

}  // namespace

void dot_columns(const Columns& columns, const double* x, std::size_t length, int threads, double* products) {
  const std::size_t count = columns.size();
  std::vector<double> sums(count * threads);
  for_each_piece(length, threads, [&](int part, std::size_t begin, std::size_t end) {
    for (std::size_t c = 0; c < count; ++c) sums[part * count + c] += dot(columns[c] + begin, x + begin, end - begin);
  });
  std::fill_n(products, count, 0);
  for (std::size_t k = 0; k < sums.size(); ++k) products[k % count] += sums[k];
}

void add_columns(const Columns& columns, const double* weights, double keep, std::size_t length, int threads,
                 double* y) {
  for_each_piece(length, threads, [&](int /*part*/, std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end && keep != 1; ++k) y[k] = keep == 0 ? 0 : keep * y[k];
    for (std::size_t c = 0; c < columns.size(); ++c) {
      const double* column = columns[c];
      const double weight = weights[c];
#pragma omp simd
      for (std::size_t k = begin; k < end; ++k) y[k] += weight * column[k];
    }
  });
}

}  // namespace fluctus::trilinos

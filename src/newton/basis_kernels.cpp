#include "basis_kernels.hpp"

#include <algorithm>

#include "parallel/threads.hpp"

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

}  // namespace

void dot_columns(const Columns& columns, const double* x, std::size_t length, int threads, double* products) {
  const std::size_t count = columns.size();
  std::vector<double> sums(count * threads);
  for_each_piece(length, threads, [&](int part, std::size_t begin, std::size_t end) {
    for (std::size_t c = 0; c < count; c += 2) {
      const double* first = columns[c];
      const double* second = columns[std::min(c + 1, count - 1)];
      double with_first = 0;
      double with_second = 0;
#pragma omp simd reduction(+ : with_first, with_second)
      for (std::size_t k = begin; k < end; ++k) {
        with_first += first[k] * x[k];
        with_second += second[k] * x[k];
      }
      sums[part * count + c] += with_first;
      if (c + 1 < count) sums[part * count + c + 1] += with_second;
    }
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

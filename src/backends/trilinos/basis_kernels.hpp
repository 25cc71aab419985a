#pragma once

#include <cstddef>
#include <vector>

// The two loops of Gram-Schmidt, on this rank's entries. Results depend on the number of threads alone.
namespace fluctus::trilinos {

using Columns = std::vector<const double*>;

/// products[c] = columns[c] . x
void dot_columns(const Columns& columns, const double* x, std::size_t length, int threads, double* products);
/// y = keep * y + the sum of weights[c] * columns[c]; with keep = 0, y is not read.
void add_columns(const Columns& columns, const double* weights, double keep, std::size_t length, int threads,
                 double* y);

}  // namespace fluctus::trilinos

#pragma once

#include <cmath>
#include <cstddef>
#include <limits>

namespace fluctus::test {

/// The largest of size(k) for k below `count`. It is infinite if one is not a number, so that no bound holds.
template <class Size>
double largest_of(std::size_t count, const Size& size) {
  double largest = 0;
  for (std::size_t k = 0; k < count; ++k) {
    const double value = std::abs(size(k));
    if (std::isnan(value)) return std::numeric_limits<double>::infinity();
    if (value > largest) largest = value;
  }
  return largest;
}

template <class Values>
double largest_entry(const Values& values) {
  return largest_of(values.size(), [&](std::size_t k) { return values[k]; });
}

template <class Values>
double largest_difference(const Values& a, const Values& b) {
  if (a.size() != b.size()) return std::numeric_limits<double>::infinity();
  return largest_of(a.size(), [&](std::size_t k) { return a[k] - b[k]; });
}

}  // namespace fluctus::test

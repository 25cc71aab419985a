#pragma once

#include <gtest/gtest.h>

#include "numerics/problems.hpp"
#include "numerics/random.hpp"
#include "numerics/vectors.hpp"
#include "physics/equations.hpp"

namespace fluctus::test {

template <int N>
Vec<double, N> random_vec(Random& random, double size = 1) {
  return Vec<double, N>::of([&](int) { return random.between(-size, size); });
}

template <int N>
Vec<double, N> random_direction(Random& random) {
  return Normal<double, N>::along(random_vec<N>(random)).unit;
}

/// For a gas, anything from rest to about Mach 5.
template <class Equations>
Vec<double, Equations::size> random_state(const Equations& equations, Random& random) {
  auto fields = random_vec<Equations::size>(random, 1.5);
  if constexpr (Equations::is_gas) {
    fields[0] = random.between(0.3, 3);
    fields[Equations::size - 1] = random.between(0.3, 3);
  }
  return equations.from_fields(fields);
}

template <int N>
double distance(const Vec<double, N>& a, const Vec<double, N>& b) {
  return largest_difference(a.values, b.values);
}

}  // namespace fluctus::test

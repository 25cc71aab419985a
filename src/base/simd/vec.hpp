#pragma once

#include <array>

#include "base/point.hpp"
#include "base/simd/pack.hpp"

namespace fluctus {

/// A short vector of doubles or packs.
template <class Real, int N>
struct Vec {
  std::array<Real, N> values;

  Real& operator[](int k) { return values[k]; }
  const Real& operator[](int k) const { return values[k]; }

  /// The vector of make(k).
  template <class Make>
  static Vec of(const Make& make) {
    Vec result;
#pragma GCC unroll 32
    for (int k = 0; k < N; ++k) result[k] = make(k);
    return result;
  }
  static Vec zero() {
    return of([](int) { return Real(0.0); });
  }

  template <int First, int Count>
  [[nodiscard]] Vec<Real, Count> slice() const {
    return Vec<Real, Count>::of([&](int k) { return values[First + k]; });
  }

  friend Vec operator+(const Vec& a, const Vec& b) {
    return of([&](int k) { return a[k] + b[k]; });
  }
  friend Vec operator-(const Vec& a, const Vec& b) {
    return of([&](int k) { return a[k] - b[k]; });
  }
  friend Vec operator*(const Real& s, const Vec& a) {
    return of([&](int k) { return s * a[k]; });
  }
  // In place, since the compiler copies a whole vector through memory.
  Vec& operator+=(const Vec& b) {
#pragma GCC unroll 32
    for (int k = 0; k < N; ++k) values[k] += b[k];
    return *this;
  }
  Vec& operator-=(const Vec& b) {
#pragma GCC unroll 32
    for (int k = 0; k < N; ++k) values[k] -= b[k];
    return *this;
  }

  friend Real dot(const Vec& a, const Vec& b) {
    Real sum = a[0] * b[0];
#pragma GCC unroll 8
    for (int k = 1; k < N; ++k) sum += a[k] * b[k];
    return sum;
  }
};

/// Of a square matrix.
template <int N, class Real>
Real largest_on_diagonal(const Vec<Real, N * N>& matrix) {
  Real largest = matrix[0];
  for (int k = 1; k < N; ++k) largest = max(largest, matrix[k * (N + 1)]);
  return largest;
}

template <int N, class Number = double>
Vec<Number, N> vec_of(const Triple<Number>& point) {
  return Vec<Number, N>::of([&](int k) { return point[k]; });
}

template <class Number, int N>
Triple<Number> point_of(const Vec<Number, N>& v) {
  return {v[0], v[1], N == 3 ? v[N - 1] : Number(0.0)};
}

template <class Real, int N>
void set_lane(Vec<Real, N>& vector, int lane, const Triple<OneLane<Real>>& point) {
  for (int k = 0; k < N; ++k) set_lane(vector[k], lane, point[k]);
}

/// A normal as a direction and a length.
template <class Real, int Dim>
struct Normal {
  Vec<Real, Dim> unit;
  Real length;

  void set(int lane, const Triple<OneLane<Real>>& normal) {
    const OneLane<Real> size = norm(normal);
    set_lane(unit, lane, size > 0.0 ? (1.0 / size) * normal : constant<OneLane<Real>>({1, 0, 0}));
    set_lane(length, lane, size);
  }
  [[nodiscard]] Vec<Real, Dim> vector() const { return length * unit; }

  /// The direction of a vanishing vector is x.
  static Normal along(Vec<Real, Dim> vector) {
    vector[0] += tiny_for<Real>;
    const Real size = sqrt(dot(vector, vector));
    return {(1.0 / size) * vector, size};
  }
};

}  // namespace fluctus

#pragma once

#include <cmath>

#include "fluctus/mesh.hpp"

namespace fluctus {

/// A Point of any kind of number.
template <class Number>
using Triple = std::array<Number, 3>;

template <class N = double>
constexpr Triple<N> operator+(const Triple<N>& a, const Triple<N>& b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
template <class N = double>
constexpr Triple<N> operator-(const Triple<N>& a, const Triple<N>& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}
template <class N = double>
constexpr Triple<N> operator*(typename Triple<N>::value_type s, const Triple<N>& a) {
  return {s * a[0], s * a[1], s * a[2]};
}
template <class N>
constexpr Triple<N>& operator+=(Triple<N>& a, const Triple<N>& b) {
  return a = a + b;
}
template <class N>
constexpr Triple<N>& operator-=(Triple<N>& a, const Triple<N>& b) {
  return a = a - b;
}
template <class N = double>
constexpr N dot(const Triple<N>& a, const Triple<N>& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
template <class N = double>
constexpr Triple<N> cross(const Triple<N>& a, const Triple<N>& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}
template <class N = double>
N norm(const Triple<N>& a) {
  using std::sqrt;
  return sqrt(dot(a, a));
}

/// The rows of the inverse of the matrix with these columns. They are not finite if it is singular.
template <class N>
std::array<Triple<N>, 3> inverse_rows(const Triple<N>& a, const Triple<N>& b, const Triple<N>& c) {
  const Triple<N> first = cross(b, c);
  const N scale = 1.0 / dot(a, first);
  return {scale * first, scale * cross(c, a), scale * cross(a, b)};
}

}  // namespace fluctus

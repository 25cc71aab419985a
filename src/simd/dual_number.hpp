#pragma once

#include "simd/pack.hpp"

namespace fluctus {

/// A number with its derivative in one direction, so that a kernel differentiates itself. In arrays of doubles, each
/// value is followed by its slope. A branch follows the value.
template <class Real>
struct Dual {
  Real value;
  Real slope;

  Dual() = default;
  Dual(double constant) : value(constant), slope(0.0) {}  // NOLINT(google-explicit-constructor)
  Dual(const Real& at, const Real& derivative) : value(at), slope(derivative) {}

  friend Dual operator-(const Dual& a) { return {-a.value, -a.slope}; }
  friend Dual operator+(const Dual& a, const Dual& b) { return {a.value + b.value, a.slope + b.slope}; }
  friend Dual operator-(const Dual& a, const Dual& b) { return {a.value - b.value, a.slope - b.slope}; }
  friend Dual operator*(const Dual& a, const Dual& b) {
    return {a.value * b.value, a.slope * b.value + a.value * b.slope};
  }
  friend Dual operator*(double a, const Dual& b) { return {a * b.value, a * b.slope}; }
  friend Dual operator*(const Dual& a, double b) { return b * a; }
  friend Dual operator/(const Dual& a, const Dual& b) {
    const Real quotient = a.value / b.value;
    return {quotient, (a.slope - quotient * b.slope) / b.value};
  }
  Dual& operator+=(const Dual& b) { return *this = *this + b; }
  Dual& operator-=(const Dual& b) { return *this = *this - b; }
  Dual& operator*=(const Dual& b) { return *this = *this * b; }

  using Condition = decltype(Real{} < Real{});
  friend Condition operator<(const Dual& a, const Dual& b) { return a.value < b.value; }
  friend Condition operator>(const Dual& a, const Dual& b) { return a.value > b.value; }
  friend Condition operator>=(const Dual& a, const Dual& b) { return a.value >= b.value; }
  friend Condition operator==(const Dual& a, const Dual& b) { return a.value == b.value; }

  friend Dual select(const Condition& condition, const Dual& yes, const Dual& no) {
    return {select(condition, yes.value, no.value), select(condition, yes.slope, no.slope)};
  }
  friend Dual max(const Dual& a, const Dual& b) { return select(a > b, a, b); }
  friend Dual min(const Dual& a, const Dual& b) { return select(a < b, a, b); }
  friend Dual abs(const Dual& a) { return select(a < 0.0, -a, a); }
  friend Dual sqrt(const Dual& a) {
    const Real root = sqrt(a.value);
    return {root, a.slope / (2.0 * root + tiny)};
  }
};

template <class Real>
inline constexpr int lanes<Dual<Real>> = lanes<Real>;
template <class Real>
inline constexpr int depth<Dual<Real>> = 2;
template <class Real>
struct NumberTraits<Dual<Real>> {
  using Plain = Real;
  using OneLane = Dual<double>;
};

}  // namespace fluctus

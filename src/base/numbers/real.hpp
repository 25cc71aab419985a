#pragma once

#include <cmath>
#include <type_traits>

// The functions that every kind of number has, here for doubles.
namespace fluctus {

/// Keeps a denominator from vanishing; its square is still a normal number.
inline constexpr double tiny = 1e-150;

inline bool any(bool condition) { return condition; }
inline double abs(double x) { return std::abs(x); }
inline double sqrt(double x) { return std::sqrt(x); }
inline double max(double a, double b) { return a > b ? a : b; }
inline double min(double a, double b) { return a < b ? a : b; }
inline double select(bool condition, double yes, double no) { return condition ? yes : no; }
using std::cbrt, std::exp, std::expm1, std::log10, std::log1p, std::pow;

template <class Real>
Real square(const Real& x) {
  return x * x;
}

template <class Real>
Real clamp(const Real& x, const std::type_identity_t<Real>& low, const std::type_identity_t<Real>& high) {
  return min(max(x, low), high);
}

/// Rises from 0 to 1 as x does, with no slope at either end.
template <class Real>
Real smooth_step(const Real& x) {
  return x * x * (3.0 - 2.0 * x);
}

}  // namespace fluctus

#pragma once

#include "base/simd/pack.hpp"
#include "case/method.hpp"

// Section and equation numbers are those of Jameson 1995.
namespace fluctus {

/// R(u, v) of eq. 14: near 0 where u and v agree or are both below the threshold, and 1 where their signs differ.
template <class Real>
Real disagreement(const Real& u, const Real& v, const Real& threshold, int q) {
  const Real ratio = abs(u - v) / max(abs(u) + abs(v), threshold);
  Real power = ratio;
  for (int k = 1; k < q; ++k) power *= ratio;
  return power;
}

template <class Real>
Real minmod(const Real& u, const Real& v) {
  return max(min(u, v), min(max(u, v), Real(0.0)));
}

/// L(u, v) of section 2.3. `parameter` is alpha or q; only the soft limiter (eq. 19) has a threshold.
template <class Real>
Real limited_average(Limiter limiter, double parameter, const Real& u, const Real& v, const Real& threshold) {
  const auto larger = [](const Real& a, const Real& b) { return select(abs(a) > abs(b), a, b); };
  const auto deflated = [&](const Real& least, int q) { return 0.5 * (u + v) * (1.0 - disagreement(u, v, least, q)); };
  switch (limiter) {
    case Limiter::minmod:
      return minmod(u, v);
    case Limiter::van_leer:
      return deflated(Real(tiny), 2);
    case Limiter::superbee:
      parameter = 2;
      [[fallthrough]];
    case Limiter::alpha_bee:
      return larger(minmod(parameter * u, v), minmod(u, parameter * v));
    case Limiter::alpha_mean:
      return minmod(0.5 * (u + v), parameter * minmod(u, v));
    case Limiter::q:
    case Limiter::soft:
      break;
  }
  return deflated(limiter == Limiter::soft ? threshold : Real(tiny), static_cast<int>(parameter));
}

}  // namespace fluctus

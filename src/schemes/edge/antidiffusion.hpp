#pragma once

#include "base/simd/vec.hpp"
#include "schemes/edge/limited_averages.hpp"
#include "schemes/recipe.hpp"

// Each scheme is a rule for how much of a difference is left to diffuse, given the differences on either side of it.
// Section and equation numbers are those of Jameson 1995.
namespace fluctus {

/// One component's differences over an edge and over its continuations.
template <class Real>
struct Differences {
  Real before;
  Real across;
  Real after;
  Real threshold;  ///< smaller differences count as smooth

  [[nodiscard]] Real third() const { return after - 2.0 * across + before; }
  /// Q of eq. 12: whether either end is an extremum.
  [[nodiscard]] Real kink(int q) const {
    return max(disagreement(after, across, threshold, q), disagreement(across, before, threshold, q));
  }
  /// B of eq. 26.
  [[nodiscard]] Real bound(bool soft) const {
    return max(abs(minmod(minmod(before, after), across)), soft ? threshold : Real(0.0));
  }
};

/// The weights of the first and the third difference in a switched scheme (eq. 9).
template <class Real>
struct Switched {
  Real first;
  Real third;

  [[nodiscard]] Real operator()(const Differences<Real>& d) const { return first * d.across - third * d.third(); }
};

/// The original switch of Jameson, Schmidt and Turkel, on the second difference of the pressure.
template <class Real>
Switched<Real> pressure_switch(const Differences<Real>& p, const Real& pressure) {
  constexpr double k2 = 0.5;
  constexpr double k4 = 0.04;
  const Real first = min(k2 * max(abs(p.after - p.across), abs(p.across - p.before)) / pressure, Real(1.0));
  return {first, max(k4 - first, Real(0.0))};
}

/// The switch of section 5.2, for all components. `kink` is the pressure's R.
template <class Real>
Switched<Real> cusp_switch(const Real& kink) {
  constexpr double first = 0.625;  // more smears a shock, and less lets it overshoot
  constexpr double third = 0.25;   // more damps noise sooner, and adds false drag
  return {first * kink, third * max(1.0 - 2.0 * kink, Real(0.0))};
}

/// `upstream` goes from -1 to 1 as the upstream side goes from after the edge to before it.
template <class Real>
Real left_to_diffuse(const Recipe& recipe, const Differences<Real>& d, const Real& upstream) {
  const auto average = [&](const Real& u, const Real& v) {
    return limited_average(recipe.limiter, recipe.limiter_parameter, u, v, d.threshold);
  };
  const auto from_upstream = [&](const Real& before, const Real& after) {
    return 0.5 * (before + after + upstream * (before - after));
  };
  const auto smoother = [&](const Real& beside) { return select(abs(beside) < abs(d.across), beside, d.across); };
  const bool soft = recipe.limiter == Limiter::soft;
  switch (recipe.antidiffusion) {
    case Antidiffusion::slip:       // eq. 15
    case Antidiffusion::slip_flux:  // eq. 17, on differences that carry their own speeds
      return d.across - average(d.after, d.before);
    case Antidiffusion::uslip:  // section 2.5
      return d.across - from_upstream(average(d.across, d.before), average(d.across, d.after));
    case Antidiffusion::eno:
      return d.across - from_upstream(smoother(d.before), smoother(d.after));
    case Antidiffusion::slip2:
    case Antidiffusion::slip4: {  // eq. 26
      const Real bound = recipe.limiter_parameter * d.bound(soft);
      return d.across - clamp(0.5 * (d.after + d.before), -bound, bound);
    }
    case Antidiffusion::jst:
    case Antidiffusion::cusp:
      break;
  }
  Differences<Real> switched = d;
  if (!soft) switched.threshold = tiny;
  const int q = static_cast<int>(recipe.limiter_parameter);
  const Real share =
      recipe.jst_switch == Switch::node ? switched.kink(q) : disagreement(d.after, d.before, switched.threshold, q);
  return Switched<Real>{share, 0.5 * (1.0 - share)}(d);  // eqs. 12 and 13
}

}  // namespace fluctus

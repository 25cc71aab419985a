#pragma once

#include "schemes/rd/cell_scheme.hpp"

namespace fluctus {

struct DefaultDistribution {
  double lev = KNOB(lev, 0.033), lw = KNOB(lw, 1), hg = KNOB(hg, 1), tau = KNOB(tau, 1), off = KNOB(off, 1);

  template <class Equations, class Real, int M, class Roughness>
  auto operator()(const Cell<Equations, Real, M>& cell, const Roughness& roughness) const {
    const Real upwinding = tau * (1.0 - off * shock_sensor(roughness(), lev));
    typename Cell<Equations, Real, M>::Parts parts;
    const auto step = upwinding * (cell.inverse * cell.total);
    if constexpr (M == Equations::dim + 1) {
      parts.fill(Real(0.5 * lw) * step);
    } else {
      parts = cell.hourglass();
      for (auto& part : parts) part = Real(hg) * part + Real(0.5 * lw) * step;
    }
    for (int j = 0; j < M; ++j) {
      parts[j] = cell.convect(j, parts[j]) + ((1.0 - (1 - lw) * upwinding) * (1.0 / M)) * cell.total;
      if (lw < 1) parts[j] += Real(1 - lw) * (cell.upwind[j] * step);
    }
    return parts;
  }
};

template <class Equations, class Real>
std::unique_ptr<Scheme> make_default_scheme(const Equations& equations, const LevelPlan& plan) {
  const BackgroundWeights weights{plan.recipe.background, 0, KNOB(smax, 1), KNOB(bf, 0.5)};
  return std::make_unique<CellScheme<Equations, Real, DefaultDistribution>>(equations, plan, DefaultDistribution{},
                                                                            weights);
}

}  // namespace fluctus

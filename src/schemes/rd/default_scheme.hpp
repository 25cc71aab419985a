#pragma once

#include "schemes/rd/cell_scheme.hpp"

namespace fluctus {

/// `rd`: LDA in smooth flow and N at shocks, with background dissipation. N is LDA plus a diffusion of the nodal
/// values, so one N distribution of a mix of those values and their noise gives all three terms.
struct DefaultDistribution {
  double background;
  double k0 = KNOB(k0, 0.2), k1 = KNOB(k1, 1), strong = KNOB(strong, 0.2), lev = KNOB(lev, 0.033), lw = KNOB(lw, 0),
         smax = KNOB(smax, 1);

  template <class Equations, class Real, int M>
  auto operator()(const Cell<Equations, Real, M>& cell, const Slopes<Equations, Real>& slopes,
                  const std::type_identity_t<std::array<LaneNodes<Real>, M>>& nodes) const {
    const Smoothness<Equations, Real, M> smoothness(cell, slopes, nodes);
    const Real shock = smax * smoothness.sensor(lev);
    const Real noise_share = background * (1.0 - shock);
    typename Cell<Equations, Real, M>::Parts v;
    for (int j = 0; j < M; ++j)
      v[j] = cell.waves.from_parameter(shock * cell.offset(j) + noise_share * smoothness.noise[j]);
    auto parts = cell.narrow(v, (1 - lw) * cell.total);
    if (lw > 0) {
      const auto step = Real(0.5 * lw) * (cell.inverse * cell.total);
      for (int j = 0; j < M; ++j) parts[j] += Real(lw / M) * cell.total + cell.convect(j, step);
    }
    add_scalar_diffusion(cell, v, k0 + k1 * smoothness.sensor(strong), parts);
    return parts;
  }
};

template <class Equations, class Real>
std::unique_ptr<Scheme> make_default_scheme(const Equations& equations, const LevelPlan& plan) {
  return std::make_unique<CellScheme<Equations, Real, DefaultDistribution>>(
      equations, plan, DefaultDistribution{plan.recipe.background});
}

}  // namespace fluctus

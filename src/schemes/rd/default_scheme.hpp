#pragma once

#include "schemes/rd/cell_scheme.hpp"
#include "schemes/rd/hourglass.hpp"

namespace fluctus {

/// `rd`: LDA in smooth flow. At a shock its upwinding gives way to the background's first-order diffusion, which
/// leaves upwind finite volumes on the dual faces.
struct DefaultDistribution {
  static constexpr bool has_jacobian = false;
  static constexpr bool needs_size = false;
  static constexpr bool has_single_precision = true;
  /// More gives a false thrust on quads and hexes, and less slows the cycles.
  static constexpr double hourglass_share = 0.2;

  template <class Equations, class Real, int M, class Roughness>
  auto operator()(const Cell<Equations, Real, M>& cell, const Roughness& roughness) const {
    const Real shock = shock_sensor(roughness(), shock_level);
    const auto step = (1.0 - shock) * (cell.inverse * cell.total);
    const auto central = (shock * (1.0 / M)) * cell.total;
    typename Cell<Equations, Real, M>::Parts parts;
    if constexpr (M > Equations::dim + 1) parts = convect_hourglass(cell);
    for (int j = 0; j < M; ++j) {
      const auto share = cell.upwind[j] * step + central;
      parts[j] = M > Equations::dim + 1 ? share + Real(hourglass_share) * parts[j] : share;
    }
    return parts;
  }
};

template <class Equations, class Real>
std::unique_ptr<Scheme> make_default_scheme(const Equations& equations, const LevelPlan& plan) {
  const BackgroundWeights weights{.smooth = plan.recipe.background, .at_shock = 0, .first_order = 1};
  return std::make_unique<CellScheme<Equations, Real, DefaultDistribution>>(equations, plan, DefaultDistribution{},
                                                                            weights);
}

}  // namespace fluctus

#pragma once

#include <optional>

#include "mesh/levels/stencils.hpp"
#include "schemes/discretisation.hpp"
#include "schemes/edge/antidiffusion.hpp"
#include "schemes/edge/splitting.hpp"
#include "schemes/slopes.hpp"
#include "schemes/slow_floors.hpp"

namespace fluctus {

/// Jameson's schemes: a central flux, then a splitting, then a switch or a limiter.
template <class Equations, class Real>
class EdgeScheme final : public Scheme {
 public:
  EdgeScheme(const Equations& equations, const LevelPlan& plan)
      : EdgeScheme(equations, plan, std::make_shared<Surroundings>(plan.grid())) {}
  EdgeScheme(const Equations& equations, const LevelPlan& plan, const SharedSurroundings& around)
      : equations_(equations),
        grid_(plan.grid()),
        recipe_(plan.recipe),
        slow_floors_(around, plan.setting.problem->flow.reynolds.has_value(), {.from_aspect_ratio = 1, .least = 1e-5}) {
    using Number = OneLane<Real>;
    if constexpr (Equations::is_gas) slopes_.emplace(equations, around, shock_watch);
    const LineLinks& links = plan.domain.links;
    const double reference = plan.setting.problem->reference.length;
    batches_ = make_edge_batches<Real, Geometry>(
        grid_, [this, around, &links, reference](Geometry& geometry, int lane, Index e) {
          geometry.normal.set(lane, input<Number>(grid_.edges[e].normal));
          const Number length = norm(way_along<Number>(grid_, grid_.edges[e])) / reference;
          // epsilon dx^(3/2) of eq. 14. The lower bound keeps the limiters from chattering across very thin cells.
          set_lane(geometry.threshold, lane,
                   max(min(10.0 * length * sqrt(length), greatest_threshold), recipe_.least_threshold));
          bool on_long_line = true;
          for (int end = 0; end < 2; ++end) {
            const Continuation next = continuation(grid_, around->neighbours, links, e, end);
            geometry.beyond[end].set(
                lane, next, recalled<Number>(next.weights, [&] { return traced_weights(grid_, e, end, next); }));
            on_long_line = on_long_line && next.second >= 0;
          }
          set_lane(geometry.on_long_line, lane, on_long_line ? 1.0 : 0.0);
        });
  }

  [[nodiscard]] double* roughness() override { return slopes_ ? slopes_->roughness() : nullptr; }
  void watch(Shadows& shadows) const override {
    if (slopes_) slopes_->watch(shadows);
  }
  void prepare(int part, const double* z) override {
    if (slopes_) slopes_->update(part, z);
  }

  [[gnu::flatten]] void add_residual(int part, const double* z, double* r) const override {
    const Equations equations = equations_;
    auto floors = slow_floors_.begin(part);
    for (const auto& batch : batches_[part]) {
      const Geometry& geometry = batch.geometry;
      const Direction& n = geometry.normal.unit;
      const std::array<Z, 2> ends{at(z, batch.nodes[0]), at(z, batch.nodes[1])};
      const Z mean = Real(0.5) * (ends[0] + ends[1]);
      const auto waves = equations.waves(mean);
      const Real pressure = 0.5 * (equations.indicator(ends[0]) + equations.indicator(ends[1]));
      const State jump = unknowns_of<Equations>(ends[1] - ends[0]);
      const Real roughness = slopes_ ? mean_roughness<Real>(slopes_->roughness(), batch.nodes) : Real(0.0);
      const Real shock = shock_sensor(roughness, shock_level);
      const Real strong_shock = shock_sensor(roughness, strong_shock_level);
      const Real slow_share = floors.next_share();
      Split split(recipe_, waves, n, pressure, shock, strong_shock, slow_share);
      if constexpr (Equations::is_gas) {
        if (recipe_.is_original_cusp && recipe_.splitting == Splitting::cusp)
          split.split_pressure(downwind_mach(ends, n, split.drifts[0]), shock, strong_shock);
      }
      Stencil stencil{Real(-1.0) * split.of_parameter(geometry.beyond[0].difference(z, ends[0])),
                      split.of_parameter(jump), split.of_parameter(geometry.beyond[1].difference(z, ends[1])),
                      geometry.threshold * split.scales};
      if (recipe_.antidiffusion == Antidiffusion::slip_flux) {
        for (int end = 0; end < 2; ++end) {
          const auto beside = equations.waves(Real(0.5) * (ends[end] + at(z, geometry.beyond[end].nodes[0])));
          const Components speeds = Split(recipe_, beside, n, pressure, shock, strong_shock, slow_share).speeds;
          for (int k = 0; k < size; ++k)
            (end == 0 ? stencil.before : stencil.after)[k] *= speeds[k] / (split.speeds[k] + tiny);
        }
      }
      const Real outer_kink = recipe_.is_original_cusp ? kink_beyond(z, geometry, stencil[size]) : Real(0.0);
      Components diffusion = second_order_diffusion(split, stencil, outer_kink);
      if (recipe_.antidiffusion == Antidiffusion::slip4)
        raise_to_fourth_order(z, geometry, ends, waves, split, stencil, diffusion);

      diffusion += shock * (Components::of([&](int k) { return split.speeds[k] * stencil.across[k]; }) - diffusion);
      const Real half_area = 0.5 * geometry.normal.length;
      const State central = half_area * (waves.flux(ends[1], n) - waves.flux(ends[0], n));
      const State diffusive = half_area * split.to_flux(diffusion);
      batch.add(0, central - diffusive, grid_.ranges[part], r);
      batch.add(1, central + diffusive, grid_.ranges[part], r);
    }
  }

 private:
  static constexpr int dim = Equations::dim;
  static constexpr int size = Equations::size;
  using Z = Parameter<Equations, Real>;
  using Split = EdgeSplitting<Equations, Real>;
  using State = typename Split::State;
  using Direction = typename Split::Direction;
  using Components = typename Split::Components;

  /// On coarse cells a higher threshold would let a whole shock pass for smooth.
  static constexpr double greatest_threshold = 0.2;
  /// From Mach 1.5 to 2 ahead of a shock. Lower would blunt transonic shocks, which need no such help.
  static constexpr ShockWatch shock_watch{.from_mach_squared = 2.25, .to_mach_squared = 4, .slow_share = 0};

  static Z at(const double* z, const LaneNodes<Real>& nodes) { return gather<Real, parameters<Equations>>(z, nodes); }

  /// A Continuation in each lane.
  struct Beyond {
    Vec<Real, dim> weights;
    std::array<LaneNodes<Real>, dim> nodes;
    LaneNodes<Real> second;
    int terms;

    void set(int lane, const Continuation& next, const Triple<OneLane<Real>>& of_nodes) {
      terms = std::max(terms, next.terms);
      second[lane] = next.second < 0 ? next.nodes[0] : next.second;
      for (int k = 0; k < dim; ++k) nodes[k][lane] = next.nodes[k];
      set_lane(weights, lane, of_nodes);
    }
    [[nodiscard]] State difference(const double* z, const Z& end) const {
      State sum = State::zero();
      for (int k = 0; k < terms; ++k) sum += weights[k] * unknowns_of<Equations>(at(z, nodes[k]) - end);
      return sum;
    }
  };

  struct Geometry {
    Normal<Real, dim> normal;
    Real threshold;
    Real on_long_line;  ///< 1 where the grid line goes on for two more edges each way, else 0
    std::array<Beyond, 2> beyond;
  };

  struct Stencil {
    Components before;
    Components across;
    Components after;
    Components threshold;

    Differences<Real> operator[](int k) const { return {before[k], across[k], after[k], threshold[k]}; }
  };

  [[nodiscard]] Real downwind_mach(const std::array<Z, 2>& ends, const Direction& n, const Real& drift) const {
    const auto waves =
        equations_.waves(Z::of([&](int k) { return select(drift > Real(0.0), ends[1][k], ends[0][k]); }));
    return dot(waves.velocity(), n) / waves.sound();
  }

  /// The pressure's R at the next node each way, where the edge lies on a grid line.
  [[nodiscard]] Real kink_beyond(const double* z, const Geometry& geometry, const Differences<Real>& p) const {
    Real kink = 0.0;
    for (int end = 0; end < 2; ++end) {
      const Real outer = equations_.indicator(at(z, geometry.beyond[end].second)) -
                         equations_.indicator(at(z, geometry.beyond[end].nodes[0]));
      kink = max(kink, disagreement(outer, end == 0 ? -p.before : p.after, p.threshold,
                                    static_cast<int>(recipe_.limiter_parameter)));
    }
    return geometry.on_long_line * kink;
  }

  /// Twice the diffusive flux per unit area.
  [[nodiscard]] Components second_order_diffusion(const Split& split, const Stencil& stencil,
                                                  const Real& outer_kink) const {
    const bool is_cusp = recipe_.antidiffusion == Antidiffusion::cusp;
    if (recipe_.switches_on_pressure()) {
      const Switched<Real> weights =
          is_cusp ? cusp_switch(max(outer_kink, stencil[size].kink(static_cast<int>(recipe_.limiter_parameter))))
                  : pressure_switch(stencil[size], split.scales[size]);
      return Components::of([&](int k) { return split.speeds[k] * weights(stencil[k]); });
    }
    Components diffusion = Components::zero();
    const int diffusing = recipe_.splitting == Splitting::cusp ? size + 1 : size;
#pragma GCC unroll 1
    for (int k = 0; k < diffusing; ++k) {
      const Real upstream = clamp(split.drifts[k] / (split.speeds[k % size] + tiny), -1.0, 1.0);
      diffusion[k] = split.speeds[k] * left_to_diffuse(recipe_, stencil[k], upstream);
    }
    return diffusion;
  }

  /// The second, limited correction of SLIP4 (section 2.6), towards a fourth-order flux with fifth differences.
  template <class Waves>
  void raise_to_fourth_order(const double* z, const Geometry& geometry, const std::array<Z, 2>& ends,
                             const Waves& waves, const Split& split, const Stencil& stencil,
                             Components& diffusion) const {
    const Direction& n = geometry.normal.unit;
    State curvature = State::zero();
    Components outermost = Components::zero();
#pragma GCC unroll 1
    for (int end = 0; end < 2; ++end) {
      const Z next = at(z, geometry.beyond[end].nodes[0]);
      curvature += waves.flux(next, n) - waves.flux(ends[end], n);
      outermost += Real(end == 0 ? -1.0 : 1.0) *
                   split.of_parameter(unknowns_of<Equations>(at(z, geometry.beyond[end].second) - next));
    }
    const Components flux_correction = split.of_flux(curvature);
    for (int k = 0; k <= size; ++k) {
      const Real fifth = outermost[k] - 4.0 * (stencil.before[k] + stencil.after[k]) + 6.0 * stencil.across[k];
      const Real wanted = (flux_correction[k] + split.speeds[k] * fifth) * (1.0 / 6);
      const Real bound =
          abs(split.speeds[k]) * geometry.on_long_line * stencil[k].bound(recipe_.limiter == Limiter::soft);
      diffusion[k] += clamp(wanted - diffusion[k], -bound, bound);
    }
  }

  const Equations& equations_;
  const mg::Grid& grid_;
  Recipe recipe_;
  SlowFloors<Real> slow_floors_;
  Batches<Real, 2, Geometry> batches_;
  /// The schemes drop to first order on all edges near a strong shock. A switch along one edge
  /// cannot see a shock that runs beside it, and bow shocks would grow a carbuncle.
  std::optional<Slopes<Equations, Real, false>> slopes_;
};

template <class Equations, class Real>
std::unique_ptr<Scheme> make_edge_scheme(const Equations& equations, const LevelPlan& plan) {
  return std::make_unique<EdgeScheme<Equations, Real>>(equations, plan);
}

}  // namespace fluctus

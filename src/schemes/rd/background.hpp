#pragma once

#include "physics/equations.hpp"
#include "schemes/narrowing.hpp"
#include "schemes/slopes.hpp"
#include "schemes/slow_floors.hpp"

namespace fluctus {

struct BackgroundWeights {
  double smooth;       ///< in smooth flow
  double at_shock;     ///< what is left of it at a shock
  double first_order;  ///< of the whole difference, at a shock
  bool is_viscous = false;
};

/// Roe's diffusion on the dual faces, of the part of each edge's difference that the nodal gradients do not explain.
/// That part vanishes for linear fields and is the whole of an odd-even mode, so noise is damped and second order kept.
template <class Equations, class Real>
class Background {
 public:
  Background(const Equations& equations, const Domain& domain, const BackgroundWeights& weights)
      : Background(equations, std::make_shared<Surroundings>(domain), weights) {}

  template <class Lanes>
  [[gnu::flatten, gnu::noinline]] void add_residual(int part, const Parameters<Equations, Lanes> z,
                                                    Stored<Lanes>* r) const {
    constexpr int size = Equations::size;
    using State = Vec<Lanes, size>;
    const Equations equations = equations_;
    const BackgroundWeights weights = weights_;
    auto floors = slow_floors_.begin(part);
    [[maybe_unused]] auto bends = bends_.begin(part);
    for_each_batch<Lanes, 2, StoredEdge<Lanes>>(batches_[part], [&](const auto& batch, const auto& look_ahead) {
      look_ahead(0);
      look_ahead(1);
      const auto& geometry = batch.geometry;
      const auto a = z.at(batch.nodes[0]);
      const auto b = z.at(batch.nodes[1]);
      const auto waves = equations.waves(z.whole(Lanes(0.5) * (a + b)));
      const State difference = unknowns_of<Equations>(b - a);
      const auto at_a = slopes.template gradient<Lanes>(batch.nodes[0]);
      const auto at_b = slopes.template gradient<Lanes>(batch.nodes[1]);
      const State jump = waves.from_parameter(difference);
      State rest = difference - times(geometry.half_way, at_a + at_b);
      if constexpr (!is_single<Lanes>) {
        if (bends) [[unlikely]]
          rest -= times(bends.next(), at_a - at_b);
      }
      const State noise = waves.from_parameter(rest);
      const Lanes roughness = mean_roughness<Lanes>(slopes.template roughness<Lanes>(), batch.nodes);
      const Lanes shock = shock_sensor(roughness, shock_level);
      Lanes first_order = weights.first_order * shock;
      if constexpr (Equations::is_gas) first_order = max(first_order, weights.smooth * shear_sensor(waves, noise));
      Lanes smooth = weights.smooth + (weights.at_shock - weights.smooth) * shock;
      if constexpr (Equations::is_gas && !is_single<Lanes>) {
        if (weights.is_viscous) [[unlikely]]
          smooth *= fast_flow_gain(equations, Lanes(0.5) * (a + b));
      }
      const State diffused = first_order * jump + smooth * noise;
      const Lanes strong = strong_shock_floor * shock_sensor(roughness, strong_shock_level);
      const Lanes floor = smooth_floor + (shock_floor - smooth_floor) * shock + strong;
      const auto speeds =
          (0.5 * geometry.normal.length) *
          floors.rounded(waves.speeds(geometry.normal.unit), floor * waves.scale(), strong * waves.scale());
      const State flux = waves.to_conserved(multiplier(waves, geometry.normal.unit, speeds) * diffused);
      look_ahead(2);
      look_ahead(3);
      batch.add(0, Lanes(-1.0) * flux, ranges_[part], r);
      batch.add(1, flux, ranges_[part], r);
    });
  }

  /// See Narrowing. Data beside the batches would fall out of step, so with any it keeps all edges.
  void narrow(const std::uint8_t* flags) {
    if (!weights_.is_viscous && !bends_.begin(0)) narrowing_.apply(flags, batches_);
  }

  Slopes<Equations, Real> slopes;

 private:
  /// Slow waves get a high floor, since nothing else damps their noise across the stream; at a shock it would smear.
  static constexpr double smooth_floor = 1.5;
  static constexpr double shock_floor = 0.2;
  /// Noise of this relative size marks a shear layer that the mesh cannot hold. Less would add drag at leading edges.
  static constexpr double shear_level = 0.15;
  /// Across cells this thin, and fully across those ten times as thin, the whole difference diffuses. There it is
  /// tiny, and damps the slip layers that no inviscid term holds to the wall.
  static constexpr double thin_aspect_ratio = 10;
  /// An edge diffuses less where its leverage (see Slopes) is greater, as on flat tets, where the gradients' noise
  /// would otherwise grow. Less converges sooner there, and leaves more false drag.
  static constexpr double safe_leverage = 1.3;
  /// More thickens boundary layers and wakes.
  static constexpr FloorFade viscous_floors{.from_aspect_ratio = 0.4, .least = 1e-5};
  /// From Mach 0.7 to 1.
  static constexpr ShockWatch watch{.from_mach_squared = 0.5, .to_mach_squared = 1, .slow_share = 50};

  using Direction = Vec<Real, Equations::dim>;
  template <class Lanes>
  struct GeometryOf {
    Normal<Lanes, Equations::dim> normal;
    Vec<Lanes, Equations::dim> half_way;
  };
  template <class Lanes>
  struct StoredEdge {
    Vec<Lanes, Equations::dim> normal;
    Vec<Lanes, Equations::dim> half_way;

    [[nodiscard]] GeometryOf<Lanes> expanded() const {
      return {Normal<Lanes, Equations::dim>::along(normal), half_way};
    }
  };
  using Geometry = StoredEdge<Real>;

  using Number = OneLane<Real>;

  Background(const Equations& equations, const SharedSurroundings& around, const BackgroundWeights& weights)
      : slopes(equations, around, watch),
        equations_(equations),
        ranges_(around->grid.ranges),
        weights_(weights),
        slow_floors_(around, weights.is_viscous, viscous_floors) {
    const mg::Grid& grid = around->grid;
    const auto longest = std::make_shared<const std::vector<double>>(
        weights.is_viscous ? std::vector<double>(grid.nodes()) : longest_edges(grid));
    const auto leverages = slopes.take_leverages();
    batches_ = make_edge_batches<Real, Geometry, CompactBatches<Real, 2, Geometry>>(
        grid, [&grid, around, longest, leverages](Geometry& geometry, int lane, Index e) {
          const mg::Edge& edge = grid.edges[e];
          const Offsets& offsets = around->offsets;
          const Triple<Number> along =
              offsets.is_mapped()
                  ? 0.5 * (offsets.between<Number>(edge.a, edge.b) - offsets.between<Number>(edge.b, edge.a))
                  : way_along<Number>(grid, edge);
          Number thin = 0.0;
          if (std::max((*longest)[edge.a], (*longest)[edge.b]) > thin_aspect_ratio * norm(value_of(along)))
            thin = clamp(log10(aspect_ratio_across<Number>(grid, around->neighbours, e) / thin_aspect_ratio), 0.0, 1.0);
          const auto ends = gather<Number, 2>(leverages->data(), {e});
          const Number leverage = max(0.5 * (ends[0] + ends[1]), safe_leverage);
          set_lane(geometry.normal, lane, square(safe_leverage / leverage) * input<Number>(edge.normal));
          set_lane(geometry.half_way, lane, 0.5 * (1.0 - smooth_step(thin)) * along);
        });
    if (!around->offsets.is_mapped()) return;
    bends_ = decltype(bends_)(make_edge_batches<Real, Direction>(grid, [around](Direction& bend, int lane, Index e) {
      const mg::Edge& edge = around->grid.edges[e];
      set_lane(
          bend, lane,
          0.25 * (around->offsets.between<Number>(edge.a, edge.b) + around->offsets.between<Number>(edge.b, edge.a)));
    }));
  }

  template <class Lanes>
  static auto times(const Vec<Lanes, Equations::dim>& way,
                    const Vec<Lanes, Equations::size * Equations::dim>& gradient) {
    return Vec<Lanes, Equations::size>::of([&](int k) {
      Lanes change = way[0] * gradient[k];
#pragma GCC unroll 3
      for (int d = 1; d < Equations::dim; ++d) change += way[d] * gradient[d * Equations::size + k];
      return change;
    });
  }

  /// A mesh for viscous flow has long, thin cells far from the wall too, and an oblique shock through them flickers
  /// without more damping. This goes from 1 to 2 as the Mach number goes from 1.4 to 1.7.
  template <class Z>
  static Real fast_flow_gain(const Equations& equations, const Z& z) {
    return 1.0 + smooth_step(clamp(equations.speed_excess(z, 2) / equations.indicator(z), 0.0, 1.0));
  }

  /// Goes from 0 to 1, and is of eighth order in the cell's size in smooth flow.
  template <class Waves, class State>
  static auto shear_sensor(const Waves& waves, const State& noise) {
    const auto size = square(dot(noise, noise));
    return size / (size + square(square(shear_level * waves.amplitude())));
  }

  const Equations& equations_;
  const std::vector<Range>& ranges_;
  BackgroundWeights weights_;
  SlowFloors<Real> slow_floors_;
  CompactBatches<Real, 2, Geometry> batches_;
  Narrowing<Real, 2, Geometry> narrowing_;
  Beside<Real, 2, Direction> bends_;  ///< by how much the ends see an edge differently; see Offsets
};

}  // namespace fluctus

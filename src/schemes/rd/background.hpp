#pragma once

#include "physics/equations.hpp"
#include "schemes/slopes.hpp"

namespace fluctus {

struct BackgroundWeights {
  double smooth;       ///< in smooth flow
  double at_shock;     ///< what is left of it at a shock
  double first_order;  ///< of the whole difference, at a shock
};

/// Roe's diffusion on the dual faces, of the part of each edge's difference that the nodal gradients do not explain.
/// That part vanishes for linear fields and is the whole of an odd-even mode, so noise is damped and second order kept.
template <class Equations, class Real>
class Background {
 public:
  Background(const Equations& equations, const mg::Grid& grid, const BackgroundWeights& weights)
      : Background(equations, grid, mg::neighbours_of(grid), weights) {}

  [[gnu::flatten]] void add_residual(int part, const double* z, double* r) const {
    constexpr int size = Equations::size;
    using State = Vec<Real, size>;
    const Equations equations = equations_;
    const BackgroundWeights weights = weights_;
    for (const auto& batch : batches_[part]) {
      const Geometry& geometry = batch.geometry;
      const auto a = gather<Real, parameters<Equations>>(z, batch.nodes[0]);
      const auto b = gather<Real, parameters<Equations>>(z, batch.nodes[1]);
      const auto waves = equations.waves(Real(0.5) * (a + b));
      const State difference = unknowns_of<Equations>(b - a);
      const auto gradients = slopes.gradient(batch.nodes[0]) + slopes.gradient(batch.nodes[1]);
      const State jump = waves.from_parameter(difference);
      const State noise = waves.from_parameter(State::of([&](int k) {
        Real rest = difference[k];
#pragma GCC unroll 3
        for (int d = 0; d < Equations::dim; ++d) rest -= geometry.half_way[d] * gradients[d * size + k];
        return rest;
      }));
      const Real roughness = mean_roughness<Real>(slopes.roughness(), batch.nodes);
      const Real shock = shock_sensor(roughness, shock_level);
      Real first_order = weights.first_order * shock;
      if constexpr (Equations::is_gas) first_order = max(first_order, weights.smooth * shear_sensor(waves, noise));
      const State diffused =
          first_order * jump + (weights.smooth + (weights.at_shock - weights.smooth) * shock) * noise;
      const Real floor = smooth_floor + (shock_floor - smooth_floor) * shock +
                         strong_shock_floor * shock_sensor(roughness, strong_shock_level);
      const auto speeds =
          (0.5 * geometry.normal.length) * RoundedAbs(floor * waves.scale())(waves.speeds(geometry.normal.unit));
      const State flux = waves.to_conserved(waves.matrix(geometry.normal.unit, speeds) * diffused);
      batch.add(0, Real(-1.0) * flux, ranges_[part], r);
      batch.add(1, flux, ranges_[part], r);
    }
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
  /// From Mach 0.7 to 1.
  static constexpr ShockWatch watch{.from_mach_squared = 0.5, .to_mach_squared = 1, .slow_share = 50};

  struct Geometry {
    Normal<Real, Equations::dim> normal;
    Vec<Real, Equations::dim> half_way;
  };

  Background(const Equations& equations, const mg::Grid& grid, const Buckets<mg::Neighbour>& neighbours,
             const BackgroundWeights& weights)
      : slopes(equations, grid, neighbours, watch), equations_(equations), ranges_(grid.ranges), weights_(weights) {
    const std::vector<double> longest = longest_edges(grid);
    const std::vector<std::array<float, 2>> leverages = slopes.take_leverages();
    batches_ = make_edge_batches<Real, Geometry>(grid, [&](Geometry& geometry, int lane, Index e) {
      const mg::Edge& edge = grid.edges[e];
      const Point along = grid.points[edge.b] - grid.points[edge.a];
      double thin = 0;
      if (std::max(longest[edge.a], longest[edge.b]) > thin_aspect_ratio * norm(along))
        thin = clamp(std::log10(aspect_ratio_across(grid, neighbours, e) / thin_aspect_ratio), 0.0, 1.0);
      const double leverage = 0.5 * (leverages[e][0] + leverages[e][1]);
      geometry.normal.set(lane, square(safe_leverage / std::max(leverage, safe_leverage)) * edge.normal);
      set_lane(geometry.half_way, lane, 0.5 * (1 - smooth_step(thin)) * along);
    });
  }

  /// Goes from 0 to 1, and is of eighth order in the cell's size in smooth flow.
  template <class Waves, class State>
  static Real shear_sensor(const Waves& waves, const State& noise) {
    const Real size = square(dot(noise, noise));
    return size / (size + square(square(shear_level * waves.amplitude())));
  }

  const Equations& equations_;
  const std::vector<Range>& ranges_;
  BackgroundWeights weights_;
  Batches<Real, 2, Geometry> batches_;
};

}  // namespace fluctus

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
      : slopes(equations, grid),
        equations_(equations),
        ranges_(grid.ranges),
        weights_(weights),
        batches_(make_edge_batches<Real, Geometry>(grid, [&](Geometry& geometry, int lane, Index e) {
          const mg::Edge& edge = grid.edges[e];
          geometry.normal.set(lane, edge.normal);
          set_lane(geometry.half_way, lane, 0.5 * (grid.points[edge.b] - grid.points[edge.a]));
        })) {}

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
      const State jump = unknowns_of<Equations>(b - a);
      const auto gradients = slopes.gradient(batch.nodes[0]) + slopes.gradient(batch.nodes[1]);
      const State noise = State::of([&](int k) {
        Real rest = jump[k];
#pragma GCC unroll 3
        for (int d = 0; d < Equations::dim; ++d) rest -= geometry.half_way[d] * gradients[d * size + k];
        return rest;
      });
      const Real roughness = mean_roughness<Real>(slopes.roughness(), batch.nodes);
      const Real shock = shock_sensor(roughness, shock_level);
      const State diffused =
          (weights.first_order * shock) * jump + (weights.smooth + (weights.at_shock - weights.smooth) * shock) * noise;
      // Slow waves get a high floor, since nothing else damps their noise across the stream; at a shock it would smear.
      const Real floor = 0.8 - 0.6 * shock + strong_shock_floor * shock_sensor(roughness, strong_shock_level);
      const auto speeds =
          (0.5 * geometry.normal.length) * RoundedAbs(floor * waves.scale())(waves.speeds(geometry.normal.unit));
      const State flux =
          waves.to_conserved(waves.matrix(geometry.normal.unit, speeds) * waves.from_parameter(diffused));
      batch.add(0, Real(-1.0) * flux, ranges_[part], r);
      batch.add(1, flux, ranges_[part], r);
    }
  }

  Slopes<Equations, Real> slopes;

 private:
  struct Geometry {
    Normal<Real, Equations::dim> normal;
    Vec<Real, Equations::dim> half_way;
  };

  const Equations& equations_;
  const std::vector<Range>& ranges_;
  BackgroundWeights weights_;
  Batches<Real, 2, Geometry> batches_;
};

}  // namespace fluctus

#pragma once

#include "schemes/rd/centring.hpp"
#include "schemes/ring_terms.hpp"

namespace fluctus {

/// The fluxes that cells have given up to their dual faces.
template <class Equations, class Real>
class CentralFluxes {
 public:
  CentralFluxes(const Equations& equations, const mg::Grid& grid, const std::shared_ptr<Centring>& centring)
      : equations_(equations), ranges_(grid.ranges), rings_(equations, grid, centring->sections) {
    const auto edges = std::make_shared<std::vector<Index>>();
    for (Index e = 0; e < count_of(grid.edges); ++e) {
      if (centring->normals[e] != Point{}) edges->push_back(e);
    }
    const auto ends_of = [&](Index k) { return std::array{grid.edges[(*edges)[k]].a, grid.edges[(*edges)[k]].b}; };
    batches_ = make_batches<Real, 2, Face>(ranges_, count_of(*edges), ends_of,
                                           [edges, centring](Face& face, int lane, Index k) {
                                             face.set(lane, 0.5 * input<OneLane<Real>>(centring->normals[(*edges)[k]]));
                                           });
  }

  [[gnu::flatten]] void add_residual(int part, const double* z, double* r) const {
    const Equations equations = equations_;
    for (const auto& batch : batches_[part]) {
      const auto a = gather<Real, parameters<Equations>>(z, batch.nodes[0]);
      const auto b = gather<Real, parameters<Equations>>(z, batch.nodes[1]);
      const auto waves = equations.waves(Real(0.5) * (a + b));
      const auto half =
          batch.geometry.length * (waves.flux(b, batch.geometry.unit) - waves.flux(a, batch.geometry.unit));
      for (int end = 0; end < 2; ++end) batch.add(end, half, ranges_[part], r);
    }
    rings_.add_residual(part, z, r);
  }

 private:
  using Face = Normal<Real, Equations::dim>;

  const Equations& equations_;
  const std::vector<Range>& ranges_;
  RingTerms<Equations, OneLane<Real>> rings_;
  Batches<Real, 2, Face> batches_;
};

}  // namespace fluctus

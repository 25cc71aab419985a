#include "schemes/viscous/stresses.hpp"

#include "schemes/ring_terms.hpp"
#include "schemes/viscous/viscous_flux.hpp"

namespace fluctus {

template <int Dim>
Stresses<Dim>::Stresses(const State& state) : state_(state), walls_(state) {
  const mg::Grid& grid = state.grid;
  batches_ = make_edge_batches<Real, Geometry>(grid, [&](Geometry& geometry, int lane, Index e) {
    geometry.normal.set(lane, grid.edges[e].normal);
    set_lane(geometry.along, lane, grid.points[grid.edges[e].b] - grid.points[grid.edges[e].a]);
    set_lane(geometry.nearness, lane, state.nearness[e]);
    geometry.edges[lane] = e;
  });
  if (state.is_finest && state.problem.flow.axisymmetric) sections_ = ring_sections(grid);
}

template <int Dim>
[[gnu::flatten]] void Stresses<Dim>::add_fluxes(int part, double* r) const {
  using Slopes = Vec<Real, State::slopes>;
  const Transport transport = state_.transport;
  const Range range = state_.grid.ranges[part];
  const double* gradients = state_.gradients();
  for (const auto& batch : batches_[part]) {
    const Geometry& geometry = batch.geometry;
    const auto a = gather<Real, State::entries>(state_.values(), batch.nodes[0]);
    const auto b = gather<Real, State::entries>(state_.values(), batch.nodes[1]);
    const Slopes slope = gradients != nullptr ? mean_over<Real, State::slopes>(gradients, batch.nodes) : Slopes::zero();
    const auto flux = face_flux<Dim>(transport, a, b, slope, geometry.along, geometry.normal, geometry.nearness);
    batch.add(0, Real(-1.0) * flux, range, r);
    batch.add(1, flux, range, r);
  }
}

template <int Dim>
void Stresses<Dim>::add_hoop_stresses(int part, double* r) const {
  for (Index i = state_.grid.ranges[part].begin; i < state_.grid.ranges[part].end; ++i) {
    const double* value = state_.at(i);
    const double expansion = state_.gradient(i)[0] + state_.gradient(i)[State::sloped + 1] + value[State::hoop_strain];
    r[static_cast<std::size_t>(i) * (Dim + 2) + 2] += sections_[i] * (value[State::laminar] + value[State::eddy]) *
                                                      (2 * value[State::hoop_strain] - 2.0 / 3 * expansion);
  }
}

template <int Dim>
void Stresses<Dim>::add_residual(int part, double* r) const {
  if (is_off_) return;
  add_fluxes(part, r);
  if (!sections_.empty()) add_hoop_stresses(part, r);
  walls_.add_residual(part, r);
}

template <int Dim>
void Stresses<Dim>::add_radii(int part, double* radii) const {
  const double fastest = state_.problem.flow.gamma / Transport::prandtl;
  for (const auto& batch : batches_[part]) {
    const auto mean = mean_over<Real, State::entries>(state_.values(), batch.nodes);
    const Vec<Real, 1> radius{2 * fastest * batch.geometry.normal.length * batch.geometry.nearness *
                              (mean[State::laminar] + mean[State::eddy]) / mean[State::density]};
    for (int end = 0; end < 2; ++end) batch.add(end, radius, state_.grid.ranges[part], radii);
  }
  walls_.add_radii(part, radii);
}

template <int Dim>
void Stresses<Dim>::add_jacobian(int part, mg::BlockMatrix& matrix) const {
  if (is_off_) return;
  add_face_jacobians(part, matrix);
  walls_.add_jacobian(part, matrix);
}

// The upwind Jacobian takes the flux matrix as constant along an edge. Across a boundary layer it is far from that, so
// the finest level adds the difference here.
template <int Dim>
[[gnu::flatten]] void Stresses<Dim>::add_face_jacobians(int part, mg::BlockMatrix& matrix) const {
  constexpr int block_size = (Dim + 2) * (Dim + 2);
  const double gamma = state_.problem.flow.gamma;
  const double bend_share = state_.is_finest ? 0.5 : 0;
  const Range range = state_.grid.ranges[part];
  for (const auto& batch : batches_[part]) {
    const auto& n = batch.geometry.normal;
    const std::array ends{gather<Real, State::entries>(state_.values(), batch.nodes[0]),
                          gather<Real, State::entries>(state_.values(), batch.nodes[1])};
    const auto mean = Real(0.5) * (ends[0] + ends[1]);
    const Real conductance = n.length * batch.geometry.nearness;
    const Real friction = conductance * (mean[State::laminar] + mean[State::eddy]);
    const Real conduction = conductance * state_.transport.conductivity(mean[State::laminar], mean[State::eddy]);
#pragma GCC unroll 1
    for (int end = 0; end < 2; ++end) {
      const auto layer =
          layer_matrix<Dim>(gamma, ends[end], mean.template slice<0, Dim>(), n.unit, friction, conduction);
      const auto bend = Real(end == 0 ? bend_share : -bend_share) *
                        (flux_matrix<Dim>(gamma, ends[end], n.vector()) - flux_matrix<Dim>(gamma, mean, n.vector()));
      const auto own = rounded_rows(layer - bend);
      const auto other = rounded_rows(Real(-1.0) * (layer + bend));
      for (int lane = 0; lane < batch.count; ++lane) {
        const auto add = [&](Index number, const auto& blocks) {
          for (int k = 0; k < block_size; ++k) matrix.block(number)[k] += blocks[lane][k];
        };
        if (range.holds(batch.nodes[end][lane])) add(batch.nodes[end][lane], own);
        if (range.holds(batch.nodes[1 - end][lane]))
          add(matrix.blocks_of_edge(batch.geometry.edges[lane])[1 - end], other);
      }
    }
  }
}

template class Stresses<2>;
template class Stresses<3>;

}  // namespace fluctus

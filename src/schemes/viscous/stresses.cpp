#include "schemes/viscous/stresses.hpp"

#include "mesh/levels/stencils.hpp"
#include "schemes/ring_terms.hpp"
#include "schemes/viscous/viscous_flux.hpp"

namespace fluctus {

template <int Dim>
Stresses<Dim>::Stresses(const State& state)
    : state_(state),
      batches_(measured_faces<Real>()),
      walls_(state),
      sections_(ring_sections(state.grid, state.is_finest && state.problem.flow.axisymmetric)) {}

template <int Dim>
template <class Number>
auto Stresses<Dim>::measured_faces() const -> Batches<Number, 2, Geometry<Number>> {
  using One = OneLane<Number>;
  return make_edge_batches<Number, Geometry<Number>>(
      state_.grid, [this](Geometry<Number>& geometry, int lane, Index e) {
        geometry.normal.set(lane, input<One>(state_.grid.edges[e].normal));
        set_lane(geometry.along, lane, way_along<One>(state_.grid, state_.grid.edges[e]));
        set_lane(geometry.nearness, lane, input<One>(state_.nearness[e]));
        geometry.edges[lane] = e;
      });
}

template <int Dim>
template <class Number>
[[gnu::flatten]] void Stresses<Dim>::add_fluxes(const Batches<Number, 2, Geometry<Number>>& batches, int part,
                                                double* r) const {
  using Slopes = Vec<Number, State::slopes>;
  const Transport transport = state_.transport;
  const Range range = state_.grid.ranges[part];
  const double* gradients = state_.gradients();
  for (const auto& batch : batches[part]) {
    const Geometry<Number>& geometry = batch.geometry;
    const auto a = gather<Number, State::entries>(state_.values(), batch.nodes[0]);
    const auto b = gather<Number, State::entries>(state_.values(), batch.nodes[1]);
    const Slopes slope =
        gradients != nullptr ? mean_over<Number, State::slopes>(gradients, batch.nodes) : Slopes::zero();
    const auto flux = face_flux<Dim>(transport, a, b, slope, geometry.along, geometry.normal, geometry.nearness);
    batch.add(0, Number(-1.0) * flux, range, r);
    batch.add(1, flux, range, r);
  }
}

template <int Dim>
template <class Number>
void Stresses<Dim>::add_hoop_stresses(int part, double* r) const {
  if (sections_.empty()) return;
  for_each_pack<Number>(state_.grid.ranges[part], [&](const LaneNodes<Number>& node) {
    const auto value = state_.template values_at<Number>(node[0]);
    const auto slope = gather<Number, State::slopes>(state_.gradients(), node);
    const Number expansion = slope[0] + slope[State::sloped + 1] + value[State::hoop_strain];
    auto force = Vec<Number, Dim + 2>::zero();
    force[2] = input<Number>(sections_[node[0]]) * (value[State::laminar] + value[State::eddy]) *
               (2.0 * value[State::hoop_strain] - 2.0 / 3 * expansion);
    scatter_add(force, node, r);
  });
}

template <int Dim>
void Stresses<Dim>::add_residual(int part, double* r) const {
  if (is_off_) return;
  add_fluxes<Real>(batches_, part, r);
  add_hoop_stresses<double>(part, r);
  walls_.add_residual(part, r);
}

template <int Dim>
void Stresses<Dim>::pull_back(double* r, Shadows& shadows) {
  const auto faces = measured_faces<Traced>();
  shadows.watch(sections_);
  shadows.pull_back([&](int part) {
    add_fluxes<Traced>(faces, part, r);
    add_hoop_stresses<Traced>(part, r);
  });
  walls_.pull_back(r, shadows);
  if (!sections_.empty()) shadows.pull_back_alone([&] { add_ring_sections<Traced>(state_.grid, sections_); });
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

#include "schemes/viscous/turbulence.hpp"

#include "physics/spalart_allmaras.hpp"

namespace fluctus {

template <int Dim>
TurbulenceEquation<Dim>::TurbulenceEquation(const State& state, const std::vector<double>& wall_distances)
    : state_(state), distances_(wall_distances), openings_(state.grid.ranges.size()) {
  const mg::Grid& grid = state.grid;
  for (Index e = 0; e < count_of(grid.edges); ++e)
    conductances_.push_back(norm(grid.edges[e].normal) * state.nearness[e] / sa::sigma);
  std::size_t part = 0;
  for (const mg::Facet& facet : grid.facets) {
    while (!grid.ranges[part].holds(facet.node)) ++part;
    const BoundaryType type = state.problem.boundaries[facet.boundary].type;
    if (type != BoundaryType::wall && type != BoundaryType::symmetry && !is_on_wall(facet.node))
      openings_[part].push_back(&facet);
  }
}

template <int Dim>
double TurbulenceEquation<Dim>::coupling(Index node, const mg::Neighbour& next, const double* tilde) const {
  const mg::Edge& edge = state_.grid.edges[next.edge];
  const double inward =
      (edge.a == node ? -0.5 : 0.5) * dot(state_.velocity(node) + state_.velocity(next.node), edge.normal);
  const double* a = state_.at(node);
  const double* b = state_.at(next.node);
  const double nu = (a[State::laminar] + b[State::laminar]) / (a[State::density] + b[State::density]);
  const double diffusivity =
      sa::diffusivity(nu, 0.5 * (tilde[node] + tilde[next.node])) + 0.5 * sa::cb2 * (tilde[next.node] - tilde[node]);
  return std::max(inward, 0.0) + conductances_[next.edge] * diffusivity;
}

template <int Dim>
void TurbulenceEquation<Dim>::residual(const double* tilde, double factor, double* r, std::size_t stride) const {
  const mg::Grid& grid = state_.grid;
  const double outside = sa::free_stream_ratio * state_.transport.free_stream;
  for_each_part(grid.ranges.size(), [&](int part) {
    for (Index i = grid.ranges[part].begin; i < grid.ranges[part].end; ++i) {
      if (is_on_wall(i)) {
        r[i * stride] = factor * tilde[i];
        continue;
      }
      const auto [production, destruction] = sa::sources(kinematic(i), tilde[i], state_.vorticity(i), distances_[i]);
      double sum = grid.volumes[i] * (destruction - production);
      for (const mg::Neighbour& next : state_.neighbours[i])
        sum += coupling(i, next, tilde) * (tilde[i] - tilde[next.node]);
      r[i * stride] = factor * sum;
    }
    for (const mg::Facet* facet : openings_[part])
      r[facet->node * stride] += factor * inflow(*facet) * (tilde[facet->node] - outside);
  });
}

template <int Dim>
void TurbulenceEquation<Dim>::jacobian(const double* tilde, double cfl, mg::BlockMatrix& matrix) const {
  constexpr double inertia = 3;  // as the mean flow has; see PseudoTime
  const mg::Grid& grid = state_.grid;
  for_each_part(grid.ranges.size(), [&](int part) {
    matrix.clear_rows(grid.ranges[part]);
    for (Index i = grid.ranges[part].begin; i < grid.ranges[part].end; ++i) {
      *matrix.block(i) = 1;
      if (is_on_wall(i)) continue;
      const double step = 1e-6 * (std::abs(tilde[i]) + kinematic(i));
      const sa::Sources now = sa::sources(kinematic(i), tilde[i], state_.vorticity(i), distances_[i]);
      const sa::Sources moved = sa::sources(kinematic(i), tilde[i] + step, state_.vorticity(i), distances_[i]);
      double diagonal =
          grid.volumes[i] / step *
          (std::max(moved.destruction - now.destruction, 0.0) + std::max(now.production - moved.production, 0.0));
      double smallest_face = HUGE_VAL;
      for (const mg::Neighbour& next : state_.neighbours[i]) {
        const double rate = std::max(coupling(i, next, tilde), 0.0);
        *matrix.block(matrix.blocks_of_edge(next.edge)[grid.edges[next.edge].a == i ? 0 : 1]) =
            static_cast<float>(-rate);
        diagonal += rate;
        smallest_face = std::min(smallest_face, grid.edges[next.edge].area);
      }
      *matrix.block(i) = static_cast<float>(diagonal + inertia * state_.problem.flow.mach * smallest_face / cfl);
    }
    for (const mg::Facet* facet : openings_[part]) *matrix.block(facet->node) += static_cast<float>(inflow(*facet));
  });
}

template class TurbulenceEquation<2>;
template class TurbulenceEquation<3>;

}  // namespace fluctus

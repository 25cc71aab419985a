#include "schemes/viscous/turbulence.hpp"

#include "physics/turbulence/spalart_allmaras.hpp"

namespace fluctus {

template <int Dim>
TurbulenceEquation<Dim>::TurbulenceEquation(const State& state, const std::vector<double>& wall_distances)
    : state_(state), distances_(wall_distances), openings_(state.grid.ranges.size()) {
  const mg::Grid& grid = state.grid;
  for (Index e = 0; e < count_of(grid.edges); ++e) conductances_.push_back(conductance<double>(e));
  std::size_t part = 0;
  for (const mg::Facet& facet : grid.facets) {
    while (!grid.ranges[part].holds(facet.node)) ++part;
    const BoundaryType type = state.problem.boundaries[facet.boundary].type;
    if (type != BoundaryType::wall && type != BoundaryType::symmetry && !is_on_wall(facet.node))
      openings_[part].push_back(&facet);
  }
}

template <int Dim>
template <class Number>
Number TurbulenceEquation<Dim>::conductance(Index edge) const {
  return norm(input<Number>(state_.grid.edges[edge].normal)) * input<Number>(state_.nearness[edge]) / sa::sigma;
}

template <int Dim>
template <class Number>
Number TurbulenceEquation<Dim>::coupling(Index node, const mg::Neighbour& next, const double* tilde) const {
  const mg::Edge& edge = state_.grid.edges[next.edge];
  const auto sum = state_.template values_at<Number>(node) + state_.template values_at<Number>(next.node);
  const Number inward =
      (edge.a == node ? -0.5 : 0.5) * dot(sum.template slice<0, Dim>(), vec_of<Dim>(input<Number>(edge.normal)));
  const Number own = input<Number>(tilde[node]);
  const Number other = input<Number>(tilde[next.node]);
  const Number diffusivity =
      sa::diffusivity(sum[State::laminar] / sum[State::density], 0.5 * (own + other)) + 0.5 * sa::cb2 * (other - own);
  return max(inward, 0.0) +
         diffusivity * recalled<Number>(conductances_[next.edge], [&] { return conductance<Number>(next.edge); });
}

template <int Dim>
template <class Number>
[[gnu::flatten]] void TurbulenceEquation<Dim>::set_residual(int part, const double* tilde, double factor, double* r,
                                                            std::size_t stride) const {
  const mg::Grid& grid = state_.grid;
  const double outside = sa::free_stream_ratio * state_.transport.free_stream;
  for (Index i = grid.ranges[part].begin; i < grid.ranges[part].end; ++i) {
    Number sum = input<Number>(tilde[i]);
    if (!is_on_wall(i)) {
      const Number own = sum;
      const auto [production, destruction] = sa::sources<Number>(
          kinematic<Number>(i), own, state_.template vorticity<Number>(i), input<Number>(distances_[i]));
      sum = input<Number>(grid.volumes[i]) * (destruction - production);
      for (const mg::Neighbour& next : state_.neighbours[i])
        sum += coupling<Number>(i, next, tilde) * (own - input<Number>(tilde[next.node]));
    }
    keep(r[i * stride], factor * sum);
    end_item<Number>();
  }
  for (const mg::Facet* facet : openings_[part]) {
    add_to(r[facet->node * stride], factor * inflow<Number>(*facet) * (input<Number>(tilde[facet->node]) - outside));
    end_item<Number>();
  }
}

template <int Dim>
void TurbulenceEquation<Dim>::residual(const double* tilde, double factor, double* r, std::size_t stride) const {
  for_each_part(state_.grid.ranges.size(), [&](int part) { set_residual<double>(part, tilde, factor, r, stride); });
}

template <int Dim>
void TurbulenceEquation<Dim>::pull_back(const double* tilde, double factor, double* r, std::size_t stride,
                                        Shadows& shadows) const {
  shadows.pull_back([&](int part) { set_residual<Traced>(part, tilde, factor, r, stride); });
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
      const auto now = sa::sources(kinematic(i), tilde[i], state_.vorticity(i), distances_[i]);
      const auto moved = sa::sources(kinematic(i), tilde[i] + step, state_.vorticity(i), distances_[i]);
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

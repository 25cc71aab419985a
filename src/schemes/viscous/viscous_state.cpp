#include "schemes/viscous/viscous_state.hpp"

#include "mesh/levels/stencils.hpp"
#include "mesh/levels/thinness.hpp"
#include "physics/equations.hpp"
#include "physics/turbulence/spalart_allmaras.hpp"
#include "schemes/batches.hpp"

namespace fluctus {
namespace {

/// Of the angle between an edge and its face's normal. Less is more accurate on skewed cells, and stiffer.
constexpr double least_cosine = 1e-3;

}  // namespace

template <int Dim>
ViscousState<Dim>::ViscousState(const LevelPlan& plan)
    : problem(*plan.setting.problem),
      grid(plan.grid()),
      is_finest(plan.level == 0),
      transport(problem),
      values_(static_cast<std::size_t>(grid.nodes()) * entries) {
  if (is_finest) {
    neighbours = mg::neighbours_of(grid);
    gradients_.resize(static_cast<std::size_t>(grid.nodes()) * slopes);
    weights_.resize(neighbours.items.size());
    nearness.resize(grid.edges.size());
    for_each_part(grid.ranges.size(), [&](int part) { measure_cells<double>(part); });
  } else {
    measure_agglomerates();
  }
}

// Green and Gauss's sum, divided by what it gives for the coordinates. That is exact for linear fields on any cells,
// and unlike plain least squares it holds on thin, curved ones.
template <int Dim>
template <class Number>
void ViscousState<Dim>::measure_cells(int part) {
  const Range range = with_ghosts(grid, part);
  std::vector<Triple<Number>> outward;
  for (Index i = range.begin; i < range.end; ++i) {
    std::array<Triple<Number>, 3> moments{};
    if (Dim == 2) moments[2][2] = 1.0;
    outward.clear();
    for (const mg::Neighbour& next : neighbours[i]) {
      const mg::Edge& edge = grid.edges[next.edge];
      const Triple<Number> normal = input<Number>(edge.normal);
      const Triple<Number> along = way_along<Number>(grid, edge);
      outward.push_back(edge.a == i ? normal : -1.0 * normal);
      for (int d = 0; d < Dim; ++d) moments[d] += along[d] * normal;
      if (edge.a == i)
        keep(nearness[next.edge], 1.0 / max(dot(along, normal) / (norm(normal) + tiny), least_cosine * norm(along)));
    }
    // Only the outermost ghost nodes can lack the neighbours for a gradient, and theirs is never used.
    auto rows = inverse_rows(moments[0], moments[1], moments[2]);
    if (!std::isfinite(norm(value_of(rows[0])) + norm(value_of(rows[1])) + norm(value_of(rows[2])))) rows = {};
    for (std::size_t k = 0; k < outward.size(); ++k) {
      for (int d = 0; d < Dim; ++d) keep(weights_[neighbours.start[i] + k][d], dot(rows[d], outward[k]));
    }
    end_item<Number>();
  }
}

template <int Dim>
void ViscousState<Dim>::measure_agglomerates() {
  const Thickness thickness(grid);
  for (const mg::Edge& edge : grid.edges) {
    const Point unit = (1 / (norm(edge.normal) + tiny)) * edge.normal;
    // A ghost node lacks some of its faces here.
    const double a = thickness.along(edge.a < grid.owned() ? edge.a : edge.b, unit);
    const double b = thickness.along(edge.b < grid.owned() ? edge.b : edge.a, unit);
    nearness.push_back(2 / (a + b));
  }
}

template <int Dim>
template <class Number>
[[gnu::flatten]] void ViscousState<Dim>::set_values(int part, const double* u, const double* tilde) {
  const double gamma = problem.flow.gamma;
  for_each_pack<Number>(with_ghosts(grid, part), [&](const LaneNodes<Number>& node) {
    if (is_idle<Number>(at(node[0]), hoop_strain)) return;
    const auto state = gather<Number, Dim + 2>(u, node);
    Vec<Number, hoop_strain> value;
    value[density] = 1.0 + state[0];
    const Number volume = 1.0 / value[density];
    Number kinetic = 0.0;
    for (int d = 0; d < Dim; ++d) {
      value[d] = volume * state[1 + d];
      kinetic += 0.5 * value[d] * state[1 + d];
    }
    value[warming] = volume * (gamma * (gamma - 1) * (state[Dim + 1] - kinetic) - state[0]);
    value[laminar] = transport.viscosity(1.0 + value[warming]);
    value[eddy] = 0.0;
    if (tilde != nullptr) {
      const Number turbulent = value[density] * gather<Number, 1>(tilde, node)[0];
      value[eddy] = turbulent * sa::fv1(turbulent / value[laminar]);
    }
    scatter<entries>(value, node, values_.data());
  });
}

template <int Dim>
template <class Number>
[[gnu::flatten]] void ViscousState<Dim>::set_gradients(int part) {
  for_each_pack<Number>(with_ghosts(grid, part), [&](const LaneNodes<Number>& node) {
    const Index i = node[0];
    if (!problem.flow.axisymmetric && is_idle<Number>(gradient(i), slopes)) return;
    const auto own = gather<Number, sloped, entries>(values(), node);
    auto sum = Vec<Number, slopes>::zero();
    for (Index k = neighbours.start[i]; k < neighbours.start[i + 1]; ++k) {
      const auto difference = gather<Number, sloped, entries>(values(), {neighbours.items[k].node}) - own;
      const auto weight = gather<Number, Dim>(weights_[k].data(), {0});
      sum += Vec<Number, slopes>::of([&](int e) { return weight[e / sloped] * difference[e % sloped]; });
    }
    scatter<slopes>(sum, node, gradients_.data());
    if (!problem.flow.axisymmetric) return;
    const Number radius = input<Number>(grid.points[i][1]);
    const bool is_on_axis = own[1] == 0.0 && radius < 1e-3 * std::cbrt(grid.volumes[i]);
    keep(values_[static_cast<std::size_t>(i) * entries + hoop_strain],
         is_on_axis ? sum[sloped + 1] : own[1] / (radius + tiny));
  });
}

template <int Dim>
void ViscousState<Dim>::set_values(const double* u, const double* tilde) {
  for_each_part(grid.ranges.size(), [&](int part) { set_values<KernelReal>(part, u, tilde); });
}

template <int Dim>
void ViscousState<Dim>::set_gradients() {
  if (is_finest) for_each_part(grid.ranges.size(), [&](int part) { set_gradients<double>(part); });
}

template <int Dim>
void ViscousState<Dim>::watch(Shadows& shadows) const {
  shadows.watch(values_);
  shadows.watch(gradients_);
  shadows.watch(weights_);
  shadows.watch(nearness);
}

template <int Dim>
void ViscousState<Dim>::pull_back(const double* u, const double* tilde, bool with_metrics, Shadows& shadows) {
  shadows.pull_back([&](int part) { set_gradients<Traced>(part); });
  shadows.pull_back([&](int part) {
    set_values<Traced>(part, u, tilde);
    if (with_metrics) measure_cells<Traced>(part);
  });
}

template class ViscousState<2>;
template class ViscousState<3>;

}  // namespace fluctus

#include "schemes/viscous/viscous_state.hpp"

#include <Eigen/LU>

#include "level/thinness.hpp"
#include "physics/equations.hpp"
#include "physics/spalart_allmaras.hpp"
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
    measure_cells();
  } else {
    measure_agglomerates();
  }
}

// Green and Gauss's sum, divided by what it gives for the coordinates. That is exact for linear fields on any cells,
// and unlike plain least squares it holds on thin, curved ones.
template <int Dim>
void ViscousState<Dim>::measure_cells() {
  using Vector = Eigen::Vector<double, Dim>;
  neighbours = mg::neighbours_of(grid);
  gradients_.resize(static_cast<std::size_t>(grid.nodes()) * slopes);
  weights_.reserve(neighbours.items.size());
  for (Index i = 0; i < grid.nodes(); ++i) {
    const auto outward = [&](const mg::Neighbour& next) -> Vector {
      const mg::Edge& edge = grid.edges[next.edge];
      return (edge.a == i ? 1.0 : -1.0) * Vector::Map(edge.normal.data());
    };
    Eigen::Matrix<double, Dim, Dim> moments = Eigen::Matrix<double, Dim, Dim>::Zero();
    for (const mg::Neighbour& next : neighbours[i]) {
      const Point offset = grid.points[next.node] - grid.points[i];
      moments += outward(next) * Vector::Map(offset.data()).transpose();
    }
    // Only the outermost ghost nodes can lack the neighbours for a gradient, and theirs is never used.
    Eigen::Matrix<double, Dim, Dim> inverse = moments.inverse();
    if (!inverse.allFinite()) inverse.setZero();
    for (const mg::Neighbour& next : neighbours[i])
      Vector::Map(weights_.emplace_back().data()) = inverse * outward(next);
  }
  for (const mg::Edge& edge : grid.edges) {
    const Point along = grid.points[edge.b] - grid.points[edge.a];
    nearness.push_back(1 / std::max(dot(along, edge.normal) / (norm(edge.normal) + tiny), least_cosine * norm(along)));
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
void ViscousState<Dim>::set_values(const double* u, const double* tilde) {
  const double gamma = problem.flow.gamma;
  for_each_part(grid.ranges.size(), [&](int part) {
    const Range range = with_ghosts(grid, part);
    for (std::size_t i = range.begin; i < static_cast<std::size_t>(range.end); ++i) {
      const double* state = u + i * (Dim + 2);
      double* value = &values_[i * entries];
      value[density] = 1 + state[0];
      const double volume = 1 / value[density];
      double kinetic = 0;
      for (int d = 0; d < Dim; ++d) {
        value[d] = volume * state[1 + d];
        kinetic += 0.5 * value[d] * state[1 + d];
      }
      value[warming] = volume * (gamma * (gamma - 1) * (state[Dim + 1] - kinetic) - state[0]);
      value[laminar] = transport.viscosity(1 + value[warming]);
      const double turbulent = tilde != nullptr ? value[density] * tilde[i] : 0;
      value[eddy] = turbulent * sa::fv1(turbulent / value[laminar]);
    }
  });
}

template <int Dim>
void ViscousState<Dim>::set_gradients() {
  if (!is_finest) return;
  for_each_part(grid.ranges.size(), [&](int part) {
    const Range range = with_ghosts(grid, part);
    for (Index i = range.begin; i < range.end; ++i) {
      const double* own = at(i);
      auto sum = Vec<double, slopes>::zero();
      for (Index k = neighbours.start[i]; k < neighbours.start[i + 1]; ++k) {
        const double* other = at(neighbours.items[k].node);
        sum += Vec<double, slopes>::of(
            [&](int e) { return weights_[k][e / sloped] * (other[e % sloped] - own[e % sloped]); });
      }
      scatter<slopes>(sum, {i}, gradients_.data());
      if (!problem.flow.axisymmetric) continue;
      const double radius = grid.points[i][1];
      const bool is_on_axis = own[1] == 0 && radius < 1e-3 * std::cbrt(grid.volumes[i]);
      values_[static_cast<std::size_t>(i) * entries + hoop_strain] =
          is_on_axis ? sum[sloped + 1] : own[1] / (radius + tiny);
    }
  });
}

template <int Dim>
double ViscousState<Dim>::vorticity(Index node) const {
  const double* slope = gradient(node);
  double sum = 0;
  for (int a = 0; a < Dim; ++a) {
    for (int b = 0; b < a; ++b) sum += square(slope[a * sloped + b] - slope[b * sloped + a]);
  }
  return std::sqrt(sum);
}

template class ViscousState<2>;
template class ViscousState<3>;

}  // namespace fluctus

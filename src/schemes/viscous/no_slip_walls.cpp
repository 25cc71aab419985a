#include "schemes/viscous/no_slip_walls.hpp"

#include "fluctus/error.hpp"
#include "mesh/source.hpp"
#include "schemes/viscous/viscous_flux.hpp"

namespace fluctus {

template <int Dim>
NoSlipWalls<Dim>::NoSlipWalls(const State& state) : state_(state), pieces_(state.grid.ranges.size()) {
  const mg::Grid& grid = state.grid;
  const Thickness thickness(grid);
  std::size_t part = 0;
  for (const mg::Facet& facet : grid.facets) {
    while (!grid.ranges[part].holds(facet.node)) ++part;
    if (state.problem.is_no_slip(facet.boundary)) pieces_[part].push_back(measured<double>(facet, thickness));
  }
}

template <int Dim>
template <class Number>
auto NoSlipWalls<Dim>::measured(const mg::Facet& facet, const Thickness& thickness) const -> PieceOf<Number> {
  PieceOf<Number> piece{&facet, facet.node, {}, 0.0, {}};
  piece.normal.set(0, input<Number>(facet.normal));
  piece.nearness = 2.0 / thickness.along(facet.node, point_of(piece.normal.unit));
  const Formula& given = state_.problem.boundaries[facet.boundary].state.temperature;
  if (!given.given()) return piece;
  const Point& place = state_.grid.points[facet.node];
  const double temperature = given.at(place);
  const bool is_possible = temperature > 0 && std::isfinite(temperature);
  if (state_.is_finest && !is_possible)
    throw InputError("the wall's temperature at " + describe_point(place, Dim) + " must be positive and finite");
  piece.warming = is_possible ? temperature - 1 : 0;
  if constexpr (is_traced<Number>) {
    // A user's formula gives its slope by central differences.
    for (int d = 0; d < Dim; ++d) {
      Point step{};
      step[d] = 1e-4 * std::pow(norm(facet.normal), 1.0 / (Dim - 1));
      const double slope = (given.at(place + step) - given.at(place - step)) / (2 * step[d]);
      if (std::isfinite(slope)) *piece.warming += function_of(input<Number>(place[d]), 0, slope);
    }
  }
  return piece;
}

// Users' formulas are not for several threads at once.
template <int Dim>
void NoSlipWalls<Dim>::pull_back(double* r, Shadows& shadows) const {
  std::optional<Thickness> thickness;
  shadows.pull_back_alone([&] {
    for (const std::vector<Piece>& pieces : pieces_) {
      for (const Piece& piece : pieces) {
        if (!piece.warming) continue;
        if (!thickness) thickness.emplace(state_.grid);
        auto flux = Vec<Traced, Dim + 2>::zero();
        flux[Dim + 1] = heat(measured<Traced>(*piece.facet, *thickness));
        scatter_add(flux, {piece.node}, r);
        tape::rewind();
      }
    }
  });
}

template <int Dim>
double NoSlipWalls<Dim>::friction(const Piece& piece) const {
  const double* value = state_.at(piece.node);
  return piece.normal.length * piece.nearness * (value[State::laminar] + value[State::eddy]);
}

// On the finest level an isothermal wall conducts far better than the first cell, which holds its nodes at its
// temperature.
template <int Dim>
template <class Number>
Number NoSlipWalls<Dim>::conduction(const PieceOf<Number>& piece) const {
  constexpr double advantage = 300;
  if (!piece.warming) return 0.0;
  const auto value = state_.template values_at<Number>(piece.node);
  return (state_.is_finest ? advantage : 1) * piece.normal.length * piece.nearness *
         state_.transport.conductivity(value[State::laminar], value[State::eddy]);
}

template <int Dim>
void NoSlipWalls<Dim>::add_residual(int part, double* r) const {
  for (const Piece& piece : pieces_[part]) {
    auto flux = Vec<double, Dim + 2>::zero();
    for (int d = 0; !state_.is_finest && d < Dim; ++d) flux[1 + d] = friction(piece) * state_.at(piece.node)[d];
    flux[Dim + 1] = heat(piece);
    scatter_add(flux, {piece.node}, r);
  }
}

template <int Dim>
void NoSlipWalls<Dim>::add_radii(int part, double* radii) const {
  for (const Piece& piece : pieces_[part])
    radii[piece.node] += (friction(piece) + conduction(piece)) / state_.at(piece.node)[State::density];
}

template <int Dim>
void NoSlipWalls<Dim>::add_jacobian(int part, mg::BlockMatrix& matrix) const {
  for (const Piece& piece : pieces_[part]) {
    const auto block = layer_matrix<Dim>(state_.problem.flow.gamma, state_.at(piece.node), Vec<double, Dim>::zero(),
                                         piece.normal.unit, friction(piece), conduction(piece));
    for (int k = 0; k < (Dim + 2) * (Dim + 2); ++k) matrix.block(piece.node)[k] += static_cast<float>(block[k]);
  }
}

// The balance of the node's control volume, in which the gas is almost at rest. It is of second order, where the
// gradient at the wall is of first.
template <int Dim>
template <class Number>
Triple<Number> NoSlipWalls<Dim>::drag_on(Index node) const {
  const mg::Grid& grid = state_.grid;
  const auto pressure = [&](const auto& value) {
    return value[State::density] * (1.0 + value[State::warming]) / state_.problem.flow.gamma;
  };
  const auto own = state_.template values_at<Number>(node);
  Triple<Number> force{};
  for (const mg::Neighbour& next : state_.neighbours[node]) {
    const mg::Edge& edge = grid.edges[next.edge];
    const Triple<Number> outward = (edge.a == node ? 1.0 : -1.0) * input<Number>(edge.normal);
    Normal<Number, Dim> normal{};
    normal.set(0, outward);
    const auto along = vec_of<Dim>(input<Number>(grid.points[next.node]) - input<Number>(grid.points[node]));
    const auto other = state_.template values_at<Number>(next.node);
    const auto slope =
        mean_over<Number, State::slopes>(state_.gradients(), std::array<LaneNodes<Number>, 2>{{{node}, {next.node}}});
    const auto flux = face_flux<Dim, Number>(state_.transport, own, other, slope, along, normal,
                                             input<Number>(state_.nearness[next.edge]));
    force += point_of(flux.template slice<1, Dim>()) - 0.5 * (pressure(other) - pressure(own)) * outward;
  }
  return force;
}

template <int Dim>
template <class Number>
void NoSlipWalls<Dim>::visit_loads(const std::function<void(Index, const Load<Number>&)>& visit) const {
  for (const std::vector<Piece>& pieces : pieces_) {
    for (auto piece = pieces.begin(); piece != pieces.end();) {
      const Index node = piece->node;
      const Triple<Number> force = drag_on<Number>(node);
      Load<Number> sum{};
      Number area = 0.0;
      for (; piece != pieces.end() && piece->node == node; ++piece) {
        // At a wall the normal stress vanishes.
        const Triple<Number> normal = input<Number>(piece->facet->normal);
        const Number length = norm(normal);
        sum.shear += length * force - (dot(force, normal) / length) * normal;
        sum.heat += heat(*piece);
        area += length;
      }
      visit(node, {(1.0 / (area * area)) * sum.shear, sum.heat / value_of(area)});
      end_item<Number>();
    }
  }
}

template <int Dim>
void NoSlipWalls<Dim>::for_each_load(const std::function<void(Index, const Load<double>&)>& visit) const {
  visit_loads<double>(visit);
}

template <int Dim>
void NoSlipWalls<Dim>::for_each_traced_load(const std::function<void(Index, const Load<Traced>&)>& visit) const {
  visit_loads<Traced>(visit);
}

template class NoSlipWalls<2>;
template class NoSlipWalls<3>;

}  // namespace fluctus

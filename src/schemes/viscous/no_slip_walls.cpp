#include "schemes/viscous/no_slip_walls.hpp"

#include "fluctus/error.hpp"
#include "level/thinness.hpp"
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
    if (!state.problem.is_no_slip(facet.boundary)) continue;
    Piece& piece = pieces_[part].emplace_back(Piece{facet.node, {}, 0, {}});
    piece.normal.set(0, facet.normal);
    piece.nearness = 2 / thickness.along(facet.node, point_of(piece.normal.unit));
    const Formula& given = state.problem.boundaries[facet.boundary].state.temperature;
    if (!given.given()) continue;
    const double temperature = given.at(grid.points[facet.node]);
    const bool is_possible = temperature > 0 && std::isfinite(temperature);
    if (state.is_finest && !is_possible)
      throw InputError("the wall's temperature at " + describe_point(grid.points[facet.node], Dim) +
                       " must be positive and finite");
    piece.warming = is_possible ? temperature - 1 : 0;
  }
}

template <int Dim>
double NoSlipWalls<Dim>::friction(const Piece& piece) const {
  const double* value = state_.at(piece.node);
  return piece.normal.length * piece.nearness * (value[State::laminar] + value[State::eddy]);
}

// On the finest level an isothermal wall conducts far better than the first cell, which holds its nodes at its
// temperature.
template <int Dim>
double NoSlipWalls<Dim>::conduction(const Piece& piece) const {
  constexpr double advantage = 300;
  if (!piece.warming) return 0;
  const double* value = state_.at(piece.node);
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
Point NoSlipWalls<Dim>::drag_on(Index node) const {
  const mg::Grid& grid = state_.grid;
  const auto values = [&](Index i) { return gather<double, State::entries>(state_.values(), {i}); };
  const auto pressure = [&](Index i) {
    return state_.at(i)[State::density] * (1 + state_.at(i)[State::warming]) / state_.problem.flow.gamma;
  };
  Point force{};
  for (const mg::Neighbour& next : state_.neighbours[node]) {
    const mg::Edge& edge = grid.edges[next.edge];
    const Point outward = (edge.a == node ? 1.0 : -1.0) * edge.normal;
    Normal<double, Dim> normal{};
    normal.set(0, outward);
    Vec<double, Dim> along{};
    set_lane(along, 0, grid.points[next.node] - grid.points[node]);
    const auto slope =
        mean_over<double, State::slopes>(state_.gradients(), std::array<LaneNodes<double>, 2>{{{node}, {next.node}}});
    const auto flux = face_flux<Dim>(state_.transport, values(node), values(next.node), slope, along, normal,
                                     state_.nearness[next.edge]);
    force += point_of(flux.template slice<1, Dim>()) - 0.5 * (pressure(next.node) - pressure(node)) * outward;
  }
  return force;
}

template <int Dim>
void NoSlipWalls<Dim>::for_each_load(const std::function<void(Index, const Load&)>& visit) const {
  for (const std::vector<Piece>& pieces : pieces_) {
    for (auto piece = pieces.begin(); piece != pieces.end();) {
      const Index node = piece->node;
      const Point force = drag_on(node);
      Load sum{};
      double area = 0;
      for (; piece != pieces.end() && piece->node == node; ++piece) {
        // At a wall the normal stress vanishes.
        const Point unit = point_of(piece->normal.unit);
        sum.shear += piece->normal.length * (force - dot(force, unit) * unit);
        sum.heat += heat(*piece);
        area += piece->normal.length;
      }
      visit(node, {(1 / (area * area)) * sum.shear, sum.heat / area});
    }
  }
}

template class NoSlipWalls<2>;
template class NoSlipWalls<3>;

}  // namespace fluctus

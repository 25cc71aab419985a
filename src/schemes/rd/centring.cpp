#include "schemes/rd/centring.hpp"

#include <algorithm>

#include "mesh/levels/thinness.hpp"
#include "physics/equations.hpp"

namespace fluctus {
namespace {

/// Cells this thin begin to centre, and those ten times as thin do so fully.
constexpr double thin_aspect_ratio = 5;
/// In one dimension, the upwinding that is exact at the nodes starts as the Peclet number over this.
constexpr double upwind_peclet = 6;
/// Shares so near to 0 or 1 are rounded, which spares a cell one of the two kernels.
constexpr double negligible_share = 0.01;

}  // namespace

Centring::Centring(const LevelPlan& plan)
    : normals(plan.grid().edges.size()),
      domain_(plan.domain),
      neighbours_(mg::neighbours_of(plan.grid())),
      reynolds_(plan.setting.problem->flow.reynolds.value_or(1) / plan.setting.problem->reference.length) {
  sections->resize(domain_.revolved ? plan.grid().nodes() : 0);
  add_cells<double>(0, 1);
}

template <class Number>
void Centring::add_cells(std::size_t part, std::size_t parts) {
  const mg::Grid& grid = domain_.levels[0].grid;
  const bool revolved = domain_.revolved;
  const auto add_cell = [&](const CellShape& shape, const Index* cell) {
    const CellVectors<Number> x = points_of<Number>(shape, cell, grid.points);
    const Number share = share_of(shape, x);
    if (share == 0.0) return;
    for_each_dual_piece(shape, x, [&](int a, int b, const Triple<Number>& piece) {
      const Index edge = mg::edge_between(neighbours_, cell[a], cell[b]);
      if (edge < 0) return;  // collapsed
      const Triple<Number> normal = (revolved ? share * ring_factor(shape, x, a, b) : share) * piece;
      add_to(normals[edge], grid.edges[edge].a == cell[a] ? normal : -1.0 * normal);
      if (!revolved) return;
      add_to((*sections)[cell[a]], normal[1]);
      add_to((*sections)[cell[b]], -normal[1]);
    });
    if (!revolved) return;
    const CellVectors<Number> outward = cell_normals(shape, x, true, true);
    for (int j = 0; j < shape.nodes; ++j) add_to((*sections)[cell[j]], share * outward[j][1]);
  };
  for_each_cell(domain_.cells, part, parts, [&](const CellShape& shape, const Index* cell) {
    add_cell(shape, cell);
    end_item<Number>();
  });
}

void Centring::watch(Shadows& shadows) const {
  shadows.watch(normals);
  shadows.watch(*sections);
}

void Centring::pull_back(Shadows& shadows) {
  shadows.pull_back([&](int part) { add_cells<Traced>(part, domain_.levels[0].grid.ranges.size()); });
}

template <class Number>
Number Centring::share_of(const CellShape& shape, const CellVectors<Number>& points) const {
  const auto share_by = [&](const auto& slab) {
    const auto peclet = reynolds_ * slab.thickness * slab.thickness / slab.width;
    const auto flatness = smooth_step(clamp(log10(slab.width / (thin_aspect_ratio * slab.thickness)), 0.0, 1.0));
    const auto share = max(flatness, upwind_peclet / (upwind_peclet + peclet));
    return clamp((share - negligible_share) / (1 - 2 * negligible_share), 0.0, 1.0);
  };
  if constexpr (is_traced<Number>) {
    // Most cells are at either end, where nothing need go on the tape.
    CellPoints values;
    for (int j = 0; j < shape.nodes; ++j) values[j] = value_of(points[j]);
    if (const double share = share_by(slab_of(shape, values)); share == 0 || share == 1) return share;
  }
  return share_by(slab_of(shape, points));
}

template double Centring::share_of(const CellShape&, const CellPoints&) const;
template Traced Centring::share_of(const CellShape&, const CellVectors<Traced>&) const;

}  // namespace fluctus

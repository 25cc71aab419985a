#include "schemes/rd/centring.hpp"

#include <algorithm>

#include "level/thinness.hpp"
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
    : edges(plan.grid().edges),
      grid_(plan.grid()),
      reynolds_(plan.setting.problem->flow.reynolds.value_or(1) / plan.setting.problem->reference.length) {
  const bool revolved = plan.setting.problem->flow.axisymmetric;
  const Buckets<mg::Neighbour> neighbours = mg::neighbours_of(grid_);
  for (mg::Edge& edge : edges) edge.normal = {};
  sections.resize(revolved ? grid_.nodes() : 0);
  for_each_cell(plan.domain.cells, [&](const CellShape& shape, const Index* cell) {
    const double share = share_of(shape, cell);
    if (share == 0) return;
    const CellPoints x = points_of(shape, cell, grid_.points);
    for_each_dual_piece(shape, x, [&](int a, int b, const Point& piece) {
      const auto next = std::ranges::find(neighbours[cell[a]], cell[b], &mg::Neighbour::node);
      if (next == neighbours[cell[a]].end()) return;  // collapsed, or between ghost nodes
      const Point normal = (share * (revolved ? ring_factor(shape, x, a, b) : 1)) * piece;
      edges[next->edge].normal += (edges[next->edge].a == cell[a] ? 1.0 : -1.0) * normal;
      if (!revolved) return;
      sections[cell[a]] += normal[1];
      sections[cell[b]] -= normal[1];
    });
    if (!revolved) return;
    const CellPoints outward = cell_normals(shape, x, true, true);
    for (int j = 0; j < shape.nodes; ++j) sections[cell[j]] += share * outward[j][1];
  });
  std::erase_if(edges, [](const mg::Edge& edge) { return edge.normal == Point{}; });
}

double Centring::share_of(const CellShape& shape, const Index* nodes) const {
  const auto [width, thickness] = slab_of(shape, points_of(shape, nodes, grid_.points));
  const double peclet = reynolds_ * thickness * thickness / width;
  const double flatness = smooth_step(clamp(std::log10(width / (thin_aspect_ratio * thickness)), 0.0, 1.0));
  const double share = std::max(flatness, upwind_peclet / (upwind_peclet + peclet));
  return clamp((share - negligible_share) / (1 - 2 * negligible_share), 0.0, 1.0);
}

}  // namespace fluctus

#include "mesh/levels/offsets.hpp"

#include <algorithm>

#include "mesh/levels/cell_metrics.hpp"
#include "mesh/levels/stencils.hpp"

namespace fluctus {
namespace {

constexpr double least_aspect_ratio = 4;
/// An edge runs across a layer if the cosine between it and the layer's normal is greater.
constexpr double crossing_cosine = 0.7;

}  // namespace

Offsets::Offsets(const Domain& domain) : grid_(domain.levels[0].grid), distances_(domain.wall_distances.data()) {
  if (domain.wall_distances.empty()) return;
  is_in_rows_.assign(grid_.nodes(), grid_.dimension == 2);
  for_each_cell(domain.cells, [&](const CellShape& shape, const Index* cell) {
    for (int j = 0; shape.nodes == 3 && j < shape.nodes; ++j) is_in_rows_[cell[j]] = false;
  });
  const Buckets<mg::Neighbour> neighbours = mg::neighbours_of(grid_);
  const std::vector<double> longest = longest_edges(grid_);
  faces_.resize(grid_.nodes());
  for (Index node = 0; node < grid_.nodes(); ++node) {
    if (neighbours[node].empty()) continue;
    const auto to = [&](const mg::Neighbour& next) { return grid_.points[next.node] - grid_.points[node]; };
    const mg::Neighbour nearest =
        std::ranges::min(neighbours[node], {}, [&](const mg::Neighbour& next) { return norm(to(next)); });
    const Point& face = grid_.edges[nearest.edge].normal;
    const double rise = distances_[nearest.node] - distances_[node];
    const Point normal = (std::copysign(1.0, dot(to(nearest), face) * rise) / norm(face)) * face;
    const double across = std::abs(dot(to(nearest), normal));
    if (longest[node] <= least_aspect_ratio * norm(to(nearest)) || across <= crossing_cosine * norm(to(nearest)))
      continue;
    // Where the wall ends or has a corner, the distance bends more than the layer does.
    const auto is_straightened = [&](const mg::Neighbour& next) {
      return std::abs(distances_[next.node] - distances_[node]) < std::abs(dot(to(next), normal)) + 0.5 * across;
    };
    if (is_in_rows_[node] ||
        (std::abs(rise) > crossing_cosine * across && std::ranges::all_of(neighbours[node], is_straightened)))
      faces_[node] = {nearest.edge, dot(normal, face) < 0};
  }
}

template <class Number>
Triple<Number> Offsets::between(Index node, Index neighbour) const {
  const Triple<Number> offset = input<Number>(grid_.points[neighbour]) - input<Number>(grid_.points[node]);
  if (faces_.empty() || faces_[node].edge < 0) return offset;
  const Triple<Number> face = input<Number>(grid_.edges[faces_[node].edge].normal);
  const Triple<Number> normal = ((faces_[node].points_to_wall ? -1.0 : 1.0) / norm(face)) * face;
  const Number height = dot(offset, normal);
  if (!is_in_rows_[node])
    return offset + (input<Number>(distances_[neighbour]) - input<Number>(distances_[node]) - height) * normal;
  return abs(height) > crossing_cosine * norm(value_of(offset)) ? offset : offset - height * normal;
}

template Point Offsets::between(Index, Index) const;
template Triple<Traced> Offsets::between(Index, Index) const;

}  // namespace fluctus

#include "mesh/levels/grid_lines.hpp"

#include <algorithm>
#include <bit>

#include "mesh/levels/cell_metrics.hpp"

namespace fluctus {
namespace {

bool has_lines(const CellShape& shape) { return shape.nodes >= 2 * shape.dimension; }

using Mask = std::uint16_t;
constexpr std::size_t most_edges = 16;

/// For each end of each edge, which of that node's edges share a cell with it. `irregular` marks the other nodes.
std::vector<Mask> cell_mates(const std::vector<Block>& cells, const Buckets<mg::Neighbour>& neighbours,
                             std::vector<bool>& irregular) {
  std::vector<Mask> mates(neighbours.items.size());
  for_each_cell(cells, [&](const CellShape& shape, const Index* cell) {
    for (int j = 0; j < shape.nodes; ++j) {
      if (!has_lines(shape) || neighbours[cell[j]].size() > most_edges) irregular[cell[j]] = true;
    }
    if (!has_lines(shape)) return;
    std::array<Mask, max_cell_nodes> corner{};
    const auto mark = [&](int from, int to) {
      const auto around = neighbours[cell[from]];
      for (std::size_t k = 0; k < std::min(around.size(), most_edges); ++k) {
        if (around[k].node == cell[to]) corner[from] |= 1U << k;
      }
    };
    for_each_edge(shape, [&](int a, int b) {
      mark(a, b);
      mark(b, a);
    });
    for (int j = 0; j < shape.nodes; ++j) {
      for (Mask rest = corner[j]; rest != 0; rest &= rest - 1) {
        mates[neighbours.start[cell[j]] + std::countr_zero(rest)] |= corner[j];
      }
    }
  });
  return mates;
}

}  // namespace

// An edge goes on into the one edge at its end that shares no cell with it.
LineLinks find_grid_lines(const std::vector<Block>& cells, const mg::Grid& grid) {
  if (std::none_of(cells.begin(), cells.end(), [](const Block& block) { return has_lines(shape_of(block.type)); })) {
    return {};
  }
  const Buckets<mg::Neighbour> neighbours = mg::neighbours_of(grid);
  std::vector<bool> irregular(grid.nodes());
  const std::vector<Mask> mates = cell_mates(cells, neighbours, irregular);
  LineLinks links(grid.edges.size(), {-1, -1});
  for (Index node = 0; node < grid.nodes(); ++node) {
    if (irregular[node]) continue;
    const auto around = neighbours[node];
    const auto strangers = [&](std::size_t k) {
      return ~mates[neighbours.start[node] + k] & ((1U << around.size()) - 1);
    };
    for (std::size_t k = 0; k < around.size(); ++k) {
      if (!std::has_single_bit(strangers(k)) || strangers(std::countr_zero(strangers(k))) != 1U << k) continue;
      const mg::Neighbour& next = around[std::countr_zero(strangers(k))];
      const Point& here = grid.points[node];
      // A line does not turn back round a trailing edge.
      if (dot(here - grid.points[around[k].node], grid.points[next.node] - here) <= 0) continue;
      links[around[k].edge][grid.edges[around[k].edge].a == node ? 0 : 1] = next.edge;
    }
  }
  return links;
}

}  // namespace fluctus

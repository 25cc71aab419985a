#include "io/block_grid.hpp"

#include <fmt/core.h>

#include "mesh/external_flow.hpp"
#include "mesh/join.hpp"
#include "mesh/prepare.hpp"

namespace fluctus {

std::vector<Face> GridBlock::faces(const GridIndex& low, const GridIndex& high) const {
  std::vector<int> axes;
  for (int d = 0; d < 3; ++d) {
    if (high[d] > low[d]) axes.push_back(d);
  }
  std::vector<Face> result;
  if (axes.size() != (size[2] == 1 ? 1 : 2)) return result;
  const GridIndex stride{1, size[0], size[0] * size[1]};
  const Index along = stride[axes.front()];
  const Index across = stride[axes.back()];
  const Index rows = axes.size() == 1 ? 1 : high[axes[1]] - low[axes[1]];
  for (Index row = 0; row < rows; ++row) {
    for (Index column = 0; column < high[axes[0]] - low[axes[0]]; ++column) {
      const Index first = node(low) + row * across + column * along;
      result.push_back(axes.size() == 1 ? Face{{first, first + along, -1, -1}}
                                        : Face{{first, first + along, first + along + across, first + across}});
    }
  }
  return result;
}

void BlockGrid::add_cells(const GridBlock& block, const std::string& name, std::string_view letters) {
  const GridIndex last{block.size[0] - 1, block.size[1] - 1, block.size[2] - 1};
  Block cells{mesh.dimension == 2 ? CellType::quad : CellType::hex, {}, std::ssize(mesh.blocks) + 1, name};
  const Index layers = std::max(last[2], 1);
  cells.nodes.reserve(static_cast<std::size_t>(last[0]) * last[1] * layers * shape_of(cells.type).nodes);
  for (Index k = 0; k < layers; ++k) {
    for (Index j = 0; j < last[1]; ++j) {
      for (Index i = 0; i < last[0]; ++i) {
        for (Index top = 0; top < mesh.dimension - 1; ++top) {
          const Index first = block.node({i, j, k + top});
          cells.nodes.insert(cells.nodes.end(), {first, first + 1, first + 1 + block.size[0], first + block.size[0]});
        }
      }
    }
  }
  mesh.blocks.push_back(std::move(cells));
  for (int side = 0; side < 2 * mesh.dimension; ++side) {
    const int axis = side / 2;
    GridIndex low{};
    GridIndex high = last;
    low[axis] = high[axis] = side % 2 == 0 ? 0 : last[axis];
    fallbacks.push_back(
        {fmt::format("{}_{}{}", name, letters[axis], side % 2 == 0 ? "min" : "max"), block.faces(low, high)});
  }
}

Mesh BlockGrid::finish(bool join, Notes& notes) {
  if (join) {
    check_numbers(mesh);
    const std::vector<Index> number = join_coincident_nodes(mesh, unassigned_faces(mesh));
    renumber_faces(fallbacks, number);
    for (NodeSet& set : node_sets) {
      for (Index& node : set.nodes) node = number[node];
    }
    if (const std::size_t joined = number.size() - mesh.points.size(); joined > 0) {
      notes.push_back(
          fmt::format("{} points that repeat others along cuts and block faces are joined to them", joined));
    }
  }
  prepare_mesh(mesh, notes);
  add_node_set_boundaries(mesh, node_sets);
  if (mesh.boundaries.empty() && name_external_flow_boundaries(mesh)) {
    notes.emplace_back("the file names no boundaries; they are named from the grid's shape");
  } else {
    add_fallback_boundaries(mesh, fallbacks);
  }
  for (std::size_t b = 0; b < mesh.boundaries.size(); ++b) mesh.boundaries[b].id = static_cast<std::int64_t>(b) + 1;
  return std::move(mesh);
}

}  // namespace fluctus

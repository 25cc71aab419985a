#pragma once

#include "base/point.hpp"
#include "mesh/cell_shape.hpp"
#include "mesh/face_shares.hpp"

namespace fluctus {

using CellPoints = std::array<Point, max_cell_nodes>;

/// n_j, the integral of each node's basis function times the normal over the cell's sides, or over the surfaces that
/// they sweep round the x axis. Without the revolution, that is the integral of the function's gradient over the cell.
CellPoints cell_normals(const CellShape& shape, const CellPoints& points, bool revolved = false);

inline CellPoints points_of(const CellShape& shape, const Index* nodes, const std::vector<Point>& points) {
  CellPoints corners;
  for (int j = 0; j < shape.nodes; ++j) corners[j] = points[nodes[j]];
  return corners;
}

/// Calls visit(shape, nodes) for each cell.
template <class Visit>
void for_each_cell(const std::vector<Block>& blocks, const Visit& visit) {
  for (const Block& block : blocks) {
    const CellShape& shape = shape_of(block.type);
    for (std::size_t k = 0; k < block.nodes.size(); k += shape.nodes) visit(shape, &block.nodes[k]);
  }
}

/// Calls visit(a, b) once for each edge of a cell type, with the places of its ends in the cell.
template <class Visit>
void for_each_edge(const CellShape& shape, const Visit& visit) {
  for (int s = 0; s < shape.side_count; ++s) {
    const Face& side = shape.sides[s];
    const int size = side.size();
    if (size == 2) visit(side.nodes[0], side.nodes[1]);
    for (int k = 0, last = size - 1; size > 2 && k < size; last = k++) {
      if (side.nodes[last] < side.nodes[k]) visit(side.nodes[last], side.nodes[k]);
    }
  }
}

}  // namespace fluctus

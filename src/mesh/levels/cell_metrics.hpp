#pragma once

#include "base/buckets.hpp"
#include "base/point.hpp"
#include "mesh/cell_shape.hpp"
#include "mesh/face_shares.hpp"

namespace fluctus {

template <class Number>
using CellVectors = std::array<Triple<Number>, max_cell_nodes>;
using CellPoints = CellVectors<double>;

/// n_j, the integral of each node's basis function times the normal over the cell's sides, or over the surfaces that
/// they sweep round the x axis. Without the revolution, that is the integral of the function's gradient over the cell.
/// `on_dual` weights the normal by the node's control volume instead, as an edge scheme does.
template <class Number>
CellVectors<Number> cell_normals(const CellShape& shape, const CellVectors<Number>& points, bool revolved = false,
                                 bool on_dual = false);

template <class Number = double>
CellVectors<Number> points_of(const CellShape& shape, const Index* nodes, const std::vector<Point>& points) {
  CellVectors<Number> corners;
  for (int j = 0; j < shape.nodes; ++j) corners[j] = input<Number>(points[nodes[j]]);
  return corners;
}

/// Calls visit(shape, nodes) for each cell in one of several equal parts.
template <class Visit>
void for_each_cell(const std::vector<Block>& blocks, std::size_t part, std::size_t parts, const Visit& visit) {
  for (const Block& block : blocks) {
    const CellShape& shape = shape_of(block.type);
    const std::size_t cells = cell_count(block);
    for (std::size_t k = cells * part / parts; k < cells * (part + 1) / parts; ++k)
      visit(shape, &block.nodes[k * shape.nodes]);
  }
}

template <class Visit>
void for_each_cell(const std::vector<Block>& blocks, const Visit& visit) {
  for_each_cell(blocks, 0, 1, visit);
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

/// Calls add(a, b, normal) for each piece of a dual face inside a cell, with the normal from a to b.
template <class Number, class Add>
void for_each_dual_piece(const CellShape& shape, const CellVectors<Number>& x, const Add& add) {
  Triple<Number> centre{};
  for (int j = 0; j < shape.nodes; ++j) centre += (1.0 / shape.nodes) * (x[j] - x[0]);
  for (int s = 0; s < shape.side_count; ++s) {
    const Face& side = shape.sides[s];
    const int size = side.size();
    const auto middle = [&](int a, int b) { return 0.5 * ((x[a] - x[0]) + (x[b] - x[0])); };
    if (size == 2) {
      const Triple<Number> inward = centre - middle(side.nodes[0], side.nodes[1]);
      add(side.nodes[0], side.nodes[1], Triple<Number>{inward[1], -inward[0], 0.0});
      continue;
    }
    Triple<Number> side_centre{};
    for (int k = 0; k < size; ++k) side_centre += (1.0 / size) * (x[side.nodes[k]] - x[0]);
    for (int k = 0, last = size - 1; k < size; last = k++) {
      const Triple<Number> from = middle(side.nodes[last], side.nodes[k]);
      add(side.nodes[last], side.nodes[k], 0.5 * cross(centre - from, side_centre - from));
    }
  }
}

/// What a piece of a dual face, or with a == b a node's share of the cell, is multiplied by when the cell is revolved.
template <class Number>
Number ring_factor(const CellShape& shape, const CellVectors<Number>& x, int a, int b) {
  Triple<Number> centre{};
  for (int j = 0; j < shape.nodes; ++j) centre += (1.0 / shape.nodes) * x[j];
  return circumference(0.5 * centre + 0.25 * (x[a] + x[b]));
}

/// For each node, the nodes of its cells, itself among them.
Buckets<> cell_mates(const std::vector<Block>& blocks, Index nodes);

}  // namespace fluctus

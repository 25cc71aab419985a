#include "level/dual.hpp"

#include <algorithm>

#include "level/cell_metrics.hpp"

namespace fluctus {
namespace {

/// Calls add(a, b, normal) for each piece of a dual face inside a cell, with the normal from a to b.
template <class Add>
void for_each_dual_piece(const CellShape& shape, const CellPoints& x, const Add& add) {
  Point centre{};
  for (int j = 0; j < shape.nodes; ++j) centre += (1.0 / shape.nodes) * (x[j] - x[0]);
  for (int s = 0; s < shape.side_count; ++s) {
    const Face& side = shape.sides[s];
    const int size = side.size();
    const auto middle = [&](int a, int b) { return 0.5 * ((x[a] - x[0]) + (x[b] - x[0])); };
    if (size == 2) {
      const Point inward = centre - middle(side.nodes[0], side.nodes[1]);
      add(side.nodes[0], side.nodes[1], Point{inward[1], -inward[0], 0});
      continue;
    }
    Point side_centre{};
    for (int k = 0; k < size; ++k) side_centre += (1.0 / size) * (x[side.nodes[k]] - x[0]);
    for (int k = 0, last = size - 1; k < size; last = k++) {
      const Point from = middle(side.nodes[last], side.nodes[k]);
      add(side.nodes[last], side.nodes[k], 0.5 * cross(centre - from, side_centre - from));
    }
  }
}

std::vector<mg::Facet> facets_of(const Mesh& mesh, bool revolved) {
  // A face on the axis has no area, but the coarse levels follow the boundaries by their normals.
  constexpr double share_on_axis = 1e-12;
  std::vector<mg::Facet> facets;
  for (int b = 0; b < count_of(mesh.boundaries); ++b) {
    for (const Face& face : mesh.boundaries[b].faces) {
      FaceShares shares = face_shares(face, mesh.points.data(), revolved);
      if (revolved) {
        const Point flat = face_shares(face, mesh.points.data()).dual[0];
        for (int k = 0; k < 2; ++k) {
          shares.dual[k] += (share_on_axis * norm(flat)) * flat;
          shares.basis[k] += (share_on_axis * norm(flat)) * flat;
        }
      }
      for (int k = 0; k < face.size(); ++k) facets.push_back({face.nodes[k], b, shares.dual[k], shares.basis[k]});
    }
  }
  mg::join_facets(facets);
  return facets;
}

}  // namespace

EdgeIndex::EdgeIndex(const std::vector<Block>& cells, Index nodes) {
  const Buckets<> repeated(nodes, [&](const auto& add) {
    for_each_cell(cells, [&](const CellShape& shape, const Index* cell) {
      for_each_edge(shape, [&](int a, int b) {
        if (cell[a] != cell[b]) add(std::min(cell[a], cell[b]), std::max(cell[a], cell[b]));
      });
    });
  });
  std::vector<Index> seen_from(nodes, -1);
  for (Index a = 0; a < nodes; ++a) {
    for (const Index b : repeated[a]) {
      if (seen_from[b] != a) higher_.items.push_back(b);
      seen_from[b] = a;
    }
    higher_.start.push_back(count_of(higher_.items));
  }
}

std::vector<mg::Edge> EdgeIndex::edges() const {
  std::vector<mg::Edge> edges;
  edges.reserve(higher_.items.size());
  for (Index a = 0; a < higher_.keys(); ++a) {
    for (const Index b : higher_[a]) edges.push_back({a, b, {}});
  }
  return edges;
}

mg::Grid median_dual(const Mesh& mesh, const EdgeIndex& index, bool revolved) {
  mg::Grid grid{mesh.dimension,
                mesh.points,
                std::vector<double>(mesh.points.size()),
                index.edges(),
                facets_of(mesh, revolved),
                {}};
  for_each_cell(mesh.blocks, [&](const CellShape& shape, const Index* cell) {
    const CellPoints x = points_of(shape, cell, mesh.points);
    double volume = 0;
    Point centre{};
    for (int j = 0; revolved && j < shape.nodes; ++j) centre += (1.0 / shape.nodes) * x[j];
    const auto ring = [&](int a, int b) { return revolved ? circumference(0.5 * centre + 0.25 * (x[a] + x[b])) : 1; };
    for_each_dual_piece(shape, x, [&](int a, int b, const Point& normal) {
      if (cell[a] == cell[b]) return;
      mg::Edge& edge = grid.edges[index.find(cell[a], cell[b])];
      edge.normal += (cell[a] < cell[b] ? ring(a, b) : -ring(a, b)) * normal;
      edge.area += ring(a, b) * norm(normal);
      volume += dot(normal, x[b] - x[a]) / mesh.dimension;
    });
    // Equal shares stay positive however distorted the cell is.
    for (int j = 0; j < shape.nodes; ++j) grid.volumes[cell[j]] += ring(j, j) * std::abs(volume) / shape.nodes;
  });
  return grid;
}

}  // namespace fluctus

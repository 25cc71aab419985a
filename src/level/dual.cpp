#include "level/dual.hpp"

#include <algorithm>

#include "level/cell_metrics.hpp"

namespace fluctus {
namespace {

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
    const auto ring = [&](int a, int b) { return revolved ? ring_factor(shape, x, a, b) : 1; };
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

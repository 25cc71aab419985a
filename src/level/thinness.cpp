#include "level/thinness.hpp"

#include <algorithm>

namespace fluctus {
namespace {

Buckets<const Point*> normals_round_nodes(const mg::Grid& grid) {
  return {grid.nodes(), [&](const auto& add) {
            for (const mg::Edge& edge : grid.edges) {
              for (const Index node : {edge.a, edge.b}) add(node, &edge.normal);
            }
            for (const mg::Facet& facet : grid.facets) add(facet.node, &facet.normal);
          }};
}

}  // namespace

std::vector<float> slenderness_of_edges(const mg::Grid& grid) {
  // Without the facets, which a ghost node lacks: ranks must agree on each edge.
  const Buckets<mg::Neighbour> neighbours = mg::neighbours_of(grid);
  std::vector<float> slenderness;
  for (const mg::Edge& edge : grid.edges) {
    double across = 0;
    for (const Index node : {edge.a, edge.b}) {
      double sum = 0;
      for (const mg::Neighbour& next : neighbours[node]) sum += norm(cross(grid.edges[next.edge].normal, edge.normal));
      across = std::max(across, 0.5 * sum);
    }
    slenderness.push_back(static_cast<float>(std::min(across / (dot(edge.normal, edge.normal) + 1e-300), 1e6)));
  }
  return slenderness;
}

Slab slab_of(const CellShape& shape, const CellPoints& points) {
  double largest = 0;
  double volume = 0;
  for (int s = 0; s < shape.side_count; ++s) {
    const Face& side = shape.sides[s];
    const FaceShares shares = face_shares(side, points.data());
    Point normal{};
    for (int k = 0; k < side.size(); ++k) {
      normal += shares.basis[k];
      volume += dot(shares.basis[k], points[side.nodes[k]] - points[0]) / shape.dimension;
    }
    largest = std::max(largest, norm(normal));
  }
  double longest = 0;
  for_each_edge(shape, [&](int a, int b) { longest = std::max(longest, norm(points[a] - points[b])); });
  return {longest, std::abs(volume) / largest};
}

Thickness::Thickness(const mg::Grid& grid) : grid_(grid), normals_(normals_round_nodes(grid)) {}

double Thickness::along(Index node, const Point& direction) const {
  double shadow = 0;
  for (const Point* normal : normals_[node]) shadow += 0.5 * std::abs(dot(*normal, direction));
  return grid_.volumes[node] / shadow;
}

}  // namespace fluctus

#include "mesh/levels/thinness.hpp"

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

// Without the facets, which a ghost node lacks: ranks must agree on each edge.
template <class Number>
Number slenderness_of(const mg::Grid& grid, const Buckets<mg::Neighbour>& neighbours, Index edge) {
  const Triple<Number> normal = input<Number>(grid.edges[edge].normal);
  Number across = 0.0;
  for (const Index node : {grid.edges[edge].a, grid.edges[edge].b}) {
    Number sum = 0.0;
    for (const mg::Neighbour& next : neighbours[node]) {
      if (next.edge != edge) sum += norm(cross(input<Number>(grid.edges[next.edge].normal), normal));
    }
    across = max(across, 0.5 * sum);
  }
  return min(across / (dot(normal, normal) + 1e-300), 1e6);
}

template double slenderness_of(const mg::Grid&, const Buckets<mg::Neighbour>&, Index);
template Traced slenderness_of(const mg::Grid&, const Buckets<mg::Neighbour>&, Index);

template <class Number>
Slab<Number> slab_of(const CellShape& shape, const CellVectors<Number>& points) {
  Number largest = 0.0;
  Number volume = 0.0;
  for (int s = 0; s < shape.side_count; ++s) {
    const Face& side = shape.sides[s];
    const auto shares = face_shares(side, points.data());
    Triple<Number> normal{};
    for (int k = 0; k < side.size(); ++k) {
      normal += shares.basis[k];
      volume += dot(shares.basis[k], points[side.nodes[k]] - points[0]);
    }
    largest = max(largest, dot(normal, normal));
  }
  Number longest = 0.0;
  for_each_edge(shape,
                [&](int a, int b) { longest = max(longest, dot(points[a] - points[b], points[a] - points[b])); });
  return {sqrt(longest), abs(volume) / (Number(shape.dimension) * sqrt(largest))};
}

template Slab<double> slab_of(const CellShape&, const CellPoints&);
template Slab<Traced> slab_of(const CellShape&, const CellVectors<Traced>&);

Thickness::Thickness(const mg::Grid& grid) : grid_(grid), normals_(normals_round_nodes(grid)) {}

}  // namespace fluctus

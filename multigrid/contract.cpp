#include "multigrid/contract.hpp"

#include <algorithm>

namespace fluctus::mg {
namespace {

void join_volumes(const Grid& fine, const std::vector<Index>& parent, Grid& coarse) {
  const Index count = *std::max_element(parent.begin(), parent.end()) + 1;
  coarse.points.assign(count, Point{});
  coarse.volumes.assign(count, 0);
  for (Index i = 0; i < fine.nodes(); ++i) {
    coarse.points[parent[i]] += fine.volumes[i] * fine.points[i];
    coarse.volumes[parent[i]] += fine.volumes[i];
  }
  for (Index c = 0; c < count; ++c) coarse.points[c] = (1 / coarse.volumes[c]) * coarse.points[c];
}

void join_edges(const Grid& fine, Coarsening& result) {
  const std::vector<Index>& parent = result.parent;
  const Buckets<> leaving(result.grid.nodes(), [&](const auto& add) {
    for (Index e = 0; e < count_of(fine.edges); ++e) {
      const Index a = parent[fine.edges[e].a];
      const Index b = parent[fine.edges[e].b];
      if (a != b) add(std::min(a, b), e);
    }
  });
  std::vector<Edge>& edges = result.grid.edges;
  std::vector<Index> edge_to(result.grid.nodes(), -1);
  for (Index a = 0; a < result.grid.nodes(); ++a) {
    const Index first = count_of(edges);
    for (const Index e : leaving[a]) {
      const Edge& edge = fine.edges[e];
      const bool forward = parent[edge.a] == a;
      const Index b = parent[forward ? edge.b : edge.a];
      if (edge_to[b] < first) {
        edge_to[b] = count_of(edges);
        edges.push_back({a, b, {}});
      }
      edges[edge_to[b]].normal += (forward ? 1.0 : -1.0) * edge.normal;
      edges[edge_to[b]].area += edge.area;
    }
  }
}

}  // namespace

Coarsening contract(const Grid& fine, std::vector<Index> parent) {
  Coarsening result{{}, std::move(parent)};
  result.grid.dimension = fine.dimension;
  join_volumes(fine, result.parent, result.grid);
  join_edges(fine, result);
  for (const Facet& facet : fine.facets) {
    result.grid.facets.push_back({result.parent[facet.node], facet.boundary, facet.normal, facet.normal});
  }
  join_facets(result.grid.facets);
  return result;
}

}  // namespace fluctus::mg

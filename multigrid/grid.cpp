#include "multigrid/grid.hpp"

#include <algorithm>

namespace fluctus::mg {

Buckets<Neighbour> neighbours_of(const Grid& grid) {
  return {grid.nodes(), [&](const auto& add) {
            for (Index e = 0; e < count_of(grid.edges); ++e) {
              add(grid.edges[e].a, {grid.edges[e].b, e});
              add(grid.edges[e].b, {grid.edges[e].a, e});
            }
          }};
}

std::vector<Range> edges_touching(const Grid& grid, Range nodes) {
  std::vector<Range> runs;
  for (Index e = 0; e < count_of(grid.edges); ++e) {
    if (!nodes.holds(grid.edges[e].a) && !nodes.holds(grid.edges[e].b)) continue;
    if (runs.empty() || runs.back().end != e) runs.push_back({e, e});
    ++runs.back().end;
  }
  return runs;
}

std::vector<double> areas_round_nodes(const Grid& grid) {
  std::vector<double> totals(grid.nodes(), 0);
  for (const Edge& edge : grid.edges) {
    for (const Index node : {edge.a, edge.b}) totals[node] += norm(edge.normal);
  }
  return totals;
}

void join_facets(std::vector<Facet>& facets) {
  constexpr double corner_cosine = 0.6;
  std::stable_sort(facets.begin(), facets.end(), [](const Facet& a, const Facet& b) { return a.node < b.node; });
  std::vector<Facet> joined;
  for (const Facet& facet : facets) {
    auto same = joined.rbegin();
    const auto on_node = [&] { return same != joined.rend() && same->node == facet.node; };
    while (on_node() && (same->boundary != facet.boundary ||
                         dot(same->normal, facet.normal) < corner_cosine * norm(same->normal) * norm(facet.normal))) {
      ++same;
    }
    if (on_node()) {
      same->normal += facet.normal;
      same->basis_normal += facet.basis_normal;
    } else if (norm(facet.normal) > 0) {
      joined.push_back(facet);
    }
  }
  facets = std::move(joined);
}

}  // namespace fluctus::mg

#include "multigrid/agglomerate.hpp"

#include <algorithm>

namespace fluctus::mg {
namespace {

/// A node pairs only along an edge that has this share of its strongest. Less coarsens faster, and across weak
/// couplings, where the smoother leaves the error rough.
constexpr double least_pair_strength = 0.25;
constexpr double least_absorbing_strength = 0.1;

/// Which nodes may share an agglomerate, judged by the boundaries that they touch.
class BoundaryRule {
 public:
  explicit BoundaryRule(const Grid& grid)
      : grid_(grid), facets_(grid.nodes(), [&](const auto& add) {
          for (const Facet& facet : grid.facets) add(facet.node, &facet);
        }) {}

  [[nodiscard]] bool allows(Index a, Index b) const {
    return facets_[a].empty() || facets_[b].empty() || continues(a, b) || continues(b, a);
  }

 private:
  /// Whether each boundary of `node` goes on at `other` without turning by more than 60 degrees, or
  /// faces another there across a thin slab of the flow.
  [[nodiscard]] bool continues(Index node, Index other) const {
    constexpr double straightness = 0.866;
    constexpr double thin_slab = 0.25;  // its squared thickness over the area of a facet
    return std::all_of(facets_[node].begin(), facets_[node].end(), [&](const Facet* facet) {
      const Point across = grid_.points[node] - grid_.points[other];
      const auto faces = [&](const Facet* side, double way) {
        return way * dot(side->normal, across) > straightness * norm(side->normal) * norm(across);
      };
      const bool is_thin = grid_.dimension == 3 && dot(across, across) < thin_slab * norm(facet->normal);
      if (is_thin && faces(facet, 1) &&
          std::ranges::any_of(facets_[other], [&](const Facet* far) { return faces(far, -1); }))
        return true;
      const Point here = net_normal(node, facet->boundary);
      const Point there = net_normal(other, facet->boundary);
      return norm(there) > 0 && norm(here + there) >= straightness * (norm(here) + norm(there));
    });
  }

  [[nodiscard]] Point net_normal(Index node, int boundary) const {
    Point sum{};
    for (const Facet* facet : facets_[node]) {
      if (facet->boundary == boundary) sum += facet->normal;
    }
    return sum;
  }

  const Grid& grid_;
  Buckets<const Facet*> facets_;
};

/// One pass that gives each node a partner or leaves it alone.
class Matching {
 public:
  explicit Matching(const Grid& grid)
      : grid_(grid),
        rule_(grid),
        neighbours_(neighbours_of(grid)),
        strength_(grid.edges.size()),
        strongest_(grid.nodes(), 0),
        leader_(grid.nodes(), -1) {
    for (Index e = 0; e < count_of(grid.edges); ++e) {
      const Edge& edge = grid.edges[e];
      const Point along = grid.points[edge.b] - grid.points[edge.a];
      strength_[e] = std::sqrt(dot(edge.normal, edge.normal) / (dot(along, along) + 1e-300));
      for (const Index node : {edge.a, edge.b}) strongest_[node] = std::max(strongest_[node], strength_[e]);
    }
  }

  /// Pairs nodes with their most strongly coupled free neighbours, in a front that leaves few gaps.
  void match_strongest() {
    for (const Index i : front_order()) {
      if (leader_[i] >= 0) continue;
      const Index j = best_neighbour(i, least_pair_strength, [&](Index other) { return leader_[other] < 0; });
      if (j >= 0) leader_[i] = leader_[j] = i;
    }
  }

  /// Attaches agglomerates of at most half the usual size to a neighbour.
  void absorb_small(std::vector<Index> sizes) {
    const Index usual = 1 << grid_.dimension;
    for (Index i = 0; i < grid_.nodes(); ++i) {
      if (leader_[i] >= 0 || 2 * sizes[i] > usual) continue;
      const Index j = best_neighbour(i, least_absorbing_strength, [&](Index other) {
        return leader_[other] < 0 && 2 * (sizes[other] + sizes[i]) <= 3 * usual;
      });
      if (j >= 0) leader_[i] = leader_[j] = j;
    }
  }

  [[nodiscard]] std::vector<Index> parents() const {
    std::vector<Index> parent(grid_.nodes(), -1);
    Index count = 0;
    for (Index i = 0; i < grid_.nodes(); ++i) {
      const Index leader = leader_[i] < 0 ? i : leader_[i];
      if (parent[leader] < 0) parent[leader] = count++;
      parent[i] = parent[leader];
    }
    return parent;
  }

 private:
  template <class Eligible>
  [[nodiscard]] Index best_neighbour(Index i, double least_share, const Eligible& eligible) const {
    Index best = -1;
    double to_beat = least_share * strongest_[i];
    for (const Neighbour& next : neighbours_[i]) {
      if (strength_[next.edge] > to_beat && eligible(next.node) && rule_.allows(i, next.node)) {
        best = next.node;
        to_beat = strength_[next.edge] * (1 + 1e-6);  // round-off does not break ties
      }
    }
    return best;
  }

  /// Breadth first, from the smallest control volume.
  [[nodiscard]] std::vector<Index> front_order() const {
    std::vector<Index> order;
    order.reserve(grid_.nodes());
    std::vector<bool> seen(grid_.nodes());
    const auto spread_from = [&](Index seed) {
      if (seen[seed]) return;
      seen[seed] = true;
      order.push_back(seed);
      for (std::size_t k = order.size() - 1; k < order.size(); ++k) {
        for (const Neighbour& next : neighbours_[order[k]]) {
          if (!seen[next.node]) order.push_back(next.node);
          seen[next.node] = true;
        }
      }
    };
    const auto& volumes = grid_.volumes;
    spread_from(static_cast<Index>(std::min_element(volumes.begin(), volumes.end()) - volumes.begin()));
    for (Index i = 0; i < grid_.nodes(); ++i) spread_from(i);
    return order;
  }

  const Grid& grid_;
  BoundaryRule rule_;
  Buckets<Neighbour> neighbours_;
  std::vector<double> strength_;   ///< of each edge: face area over distance
  std::vector<double> strongest_;  ///< at each node
  std::vector<Index> leader_;      ///< one node of the pair, or -1
};

/// Parents that join each island to the node which encloses it; none if there are no islands. An island's one face is
/// closed, so its normal vanishes, and nothing would hold the island's state.
std::vector<Index> without_islands(const Grid& grid) {
  constexpr double closed = 1e-9;
  const Buckets<Neighbour> neighbours = neighbours_of(grid);
  const auto is_island = [&](Index node) {
    if (neighbours[node].size() != 1) return false;
    const auto [host, edge] = neighbours[node][0];
    return neighbours[host].size() > 1 && norm(grid.edges[edge].normal) < closed * grid.edges[edge].area;
  };
  std::vector<Index> parent(grid.nodes());
  Index count = 0;
  for (Index node = 0; node < grid.nodes(); ++node) parent[node] = is_island(node) ? -1 : count++;
  if (count == grid.nodes()) return {};
  for (Index node = 0; node < grid.nodes(); ++node) {
    if (parent[node] < 0) parent[node] = parent[neighbours[node][0].node];
  }
  return parent;
}

}  // namespace

Coarsening agglomerate(const Grid& fine) {
  std::vector<Index> parent(fine.nodes());
  std::iota(parent.begin(), parent.end(), 0);
  Coarsening result;
  const auto join = [&](const Grid& grid, std::vector<Index> parents) {
    result = contract(grid, std::move(parents));
    for (Index& agglomerate : parent) agglomerate = result.parent[agglomerate];
  };
  for (int pass = 0; pass <= fine.dimension; ++pass) {
    const Grid& grid = pass == 0 ? fine : result.grid;
    Matching matching(grid);
    if (pass < fine.dimension) {
      matching.match_strongest();
    } else {
      std::vector<Index> sizes(grid.nodes(), 0);
      for (const Index agglomerate : parent) ++sizes[agglomerate];
      matching.absorb_small(std::move(sizes));
    }
    join(grid, matching.parents());
  }
  for (std::vector<Index> mainland; !(mainland = without_islands(result.grid)).empty();) join(result.grid, mainland);
  result.parent = std::move(parent);
  return result;
}

bool is_worth_a_level(std::int64_t fine_nodes, std::int64_t coarse_nodes) {
  constexpr std::int64_t fewest_nodes = 40;
  constexpr double least_ratio = 1.8;
  return coarse_nodes >= fewest_nodes &&
         static_cast<double>(fine_nodes) >= least_ratio * static_cast<double>(coarse_nodes);
}

std::vector<Coarsening> coarse_grids(const Grid& fine, int most) {
  std::vector<Coarsening> grids;
  while (count_of(grids) < most) {
    const Grid& last = grids.empty() ? fine : grids.back().grid;
    Coarsening next = agglomerate(last);
    if (!is_worth_a_level(last.nodes(), next.grid.nodes())) break;
    grids.push_back(std::move(next));
  }
  return grids;
}

}  // namespace fluctus::mg

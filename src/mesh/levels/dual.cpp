#include "mesh/levels/dual.hpp"

#include <algorithm>

#include "mesh/levels/cell_metrics.hpp"
#include "mesh/levels/domain.hpp"

namespace fluctus {
namespace {

template <class Number>
FaceSharesOf<Number> facet_shares(const Face& face, const std::vector<Point>& points, bool revolved) {
  // A face on the axis has no area, but the coarse levels follow the boundaries by their normals.
  constexpr double share_on_axis = 1e-12;
  FaceSharesOf<Number> shares = shares_of<Number>(face, points, revolved);
  if (!revolved) return shares;
  const Triple<Number> flat = shares_of<Number>(face, points).dual[0];
  for (int k = 0; k < 2; ++k) {
    shares.dual[k] += (share_on_axis * norm(flat)) * flat;
    shares.basis[k] += (share_on_axis * norm(flat)) * flat;
  }
  return shares;
}

/// Calls add(a, b, normal) with the nodes of each piece of a dual face, and adds the cell to the `kept` nodes' volumes.
template <class Number, class Grid, class Add>
void add_cell(const CellShape& shape, const Index* cell, bool revolved, Grid& grid, Range kept, const Add& add) {
  const CellVectors<Number> x = points_of<Number>(shape, cell, grid.points);
  Number volume = 0.0;
  for_each_dual_piece(shape, x, [&](int a, int b, const Triple<Number>& normal) {
    if (cell[a] == cell[b]) return;
    add(cell[a], cell[b], revolved ? ring_factor(shape, x, a, b) * normal : normal);
    volume += dot(normal, x[b] - x[a]);
  });
  // Equal shares stay positive however distorted the cell is.
  const Number share = abs(volume) / Number(grid.dimension * shape.nodes);
  for (int j = 0; j < shape.nodes; ++j) {
    if (kept.holds(cell[j])) add_to(grid.volumes[cell[j]], revolved ? ring_factor(shape, x, j, j) * share : share);
  }
  end_item<Number>();
}

/// The one that a share with this normal has joined.
const mg::Facet* facet_of(const mg::Grid& grid, Index node, int boundary, const Point& normal) {
  const mg::Facet* best = nullptr;
  const auto fit = [&](const mg::Facet& facet) { return dot(facet.normal, normal) / norm(facet.normal); };
  auto facet = std::ranges::lower_bound(grid.facets, node, {}, &mg::Facet::node);
  for (; facet != grid.facets.end() && facet->node == node; ++facet) {
    if (facet->boundary == boundary && (best == nullptr || fit(*facet) > fit(*best))) best = &*facet;
  }
  return best;
}

std::vector<mg::Facet> facets_of(const Mesh& mesh, bool revolved) {
  std::vector<mg::Facet> facets;
  for (int b = 0; b < count_of(mesh.boundaries); ++b) {
    for (const Face& face : mesh.boundaries[b].faces) {
      const FaceShares shares = facet_shares<double>(face, mesh.points, revolved);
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

mg::Grid median_dual(const Mesh& mesh, const EdgeIndex& index, bool revolved, int threads) {
  mg::Grid grid{mesh.dimension,
                mesh.points,
                std::vector<double>(mesh.points.size()),
                index.edges(),
                facets_of(mesh, revolved),
                {}};
  // Each thread takes the edges from a run of nodes, so the sums do not depend on the number of threads.
  for_each_part(threads, [&](int part) {
    const auto start = [&](std::int64_t run) { return static_cast<Index>(grid.nodes() * run / threads); };
    const Range own{start(part), start(part + 1)};
    for_each_cell(mesh.blocks, [&](const CellShape& shape, const Index* cell) {
      if (std::none_of(cell, cell + shape.nodes, [&](Index node) { return own.holds(node); })) return;
      add_cell<double>(shape, cell, revolved, grid, own, [&](Index a, Index b, const Point& normal) {
        if (!own.holds(std::min(a, b))) return;
        mg::Edge& edge = grid.edges[index.find(a, b)];
        edge.normal += (a < b ? 1.0 : -1.0) * normal;
        edge.area += norm(normal);
      });
    });
  });
  return grid;
}

void join_boundaries(const std::vector<int>& joined_to, mg::Grid& grid) {
  for (mg::Facet& facet : grid.facets) {
    if (facet.boundary < count_of(joined_to)) facet.boundary = joined_to[facet.boundary];
  }
  mg::join_facets(grid.facets);
}

void pull_back_dual(const Domain& domain, Shadows& shadows) {
  const mg::Grid& grid = domain.levels[0].grid;
  const Buckets<mg::Neighbour> neighbours = mg::neighbours_of(grid);
  shadows.pull_back([&](int part) {
    for_each_cell(domain.cells, part, grid.ranges.size(), [&](const CellShape& shape, const Index* cell) {
      add_cell<Traced>(shape, cell, domain.revolved, grid, {0, grid.nodes()},
                       [&](Index a, Index b, const Triple<Traced>& normal) {
                         const mg::Edge& edge = grid.edges[mg::edge_between(neighbours, a, b)];
                         add_to(edge.normal, edge.a == a ? normal : -1.0 * normal);
                       });
    });
  });
  shadows.pull_back_alone([&] {
    for (int b = 0; b < count_of(domain.boundaries); ++b) {
      for (const Face& face : domain.boundaries[b].faces) {
        const auto shares = facet_shares<Traced>(face, grid.points, domain.revolved);
        for (int k = 0; k < face.size(); ++k) {
          const int joined = b < count_of(domain.joined_to) ? domain.joined_to[b] : b;
          const mg::Facet* facet = facet_of(grid, face.nodes[k], joined, value_of(shares.dual[k]));
          if (facet == nullptr) continue;
          add_to(facet->normal, shares.dual[k]);
          add_to(facet->basis_normal, shares.basis[k]);
        }
        tape::rewind();
      }
    }
  });
}

}  // namespace fluctus

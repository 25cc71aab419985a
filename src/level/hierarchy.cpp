#include "level/hierarchy.hpp"

#include <algorithm>

#include "fluctus/error.hpp"
#include "level/cell_metrics.hpp"
#include "level/ordering.hpp"
#include "multigrid/agglomerate.hpp"

namespace fluctus {
namespace {

constexpr Index fewest_nodes_per_rank = 200;
constexpr Index fewest_fine_nodes_per_thread = 1500;
constexpr Index fewest_coarse_nodes_per_thread = 250;

/// Returns the numbers of the nodes that `compacted` keeps; nothing, and no copy, if all are used.
std::vector<Index> drop_unused_nodes(const Mesh& mesh, Mesh& compacted) {
  std::vector<Index> renumbered(mesh.points.size(), -1);
  for (const Block& block : mesh.blocks) {
    for (const Index node : block.nodes) renumbered[node] = 0;
  }
  if (std::find(renumbered.begin(), renumbered.end(), -1) == renumbered.end()) return {};
  std::vector<Index> kept;
  compacted = {mesh.dimension, {}, mesh.blocks, mesh.boundaries, {}, {}};
  for (Index node = 0; node < count_of(mesh.points); ++node) {
    if (renumbered[node] < 0) continue;
    renumbered[node] = count_of(kept);
    kept.push_back(node);
    compacted.points.push_back(mesh.points[node]);
  }
  for (Block& block : compacted.blocks) {
    for (Index& node : block.nodes) node = renumbered[node];
  }
  for (Boundary& boundary : compacted.boundaries) {
    for (Face& face : boundary.faces) {
      for (int k = 0; k < face.size(); ++k) face.nodes[k] = renumbered[face.nodes[k]];
    }
  }
  return kept;
}

/// Fills `piece` with the part of `whole` on `nodes`, and returns the whole grid's number for each of its edges.
std::vector<Index> cut_grid(const mg::Grid& whole, const Buckets<mg::Neighbour>& neighbours,
                            const std::vector<Index>& nodes, const std::vector<Index>& local, mg::Grid& piece) {
  piece.dimension = whole.dimension;
  piece.points.reserve(nodes.size());
  piece.volumes.reserve(nodes.size());
  std::size_t ends = 0;
  for (const Index node : nodes) ends += neighbours[node].size();
  piece.edges.reserve(ends / 2);
  std::vector<Index> edges;
  for (const Index node : nodes) {
    piece.points.push_back(whole.points[node]);
    piece.volumes.push_back(whole.volumes[node]);
    for (const mg::Neighbour& next : neighbours[node]) {
      if (local[next.node] <= local[node]) continue;
      const mg::Edge& edge = whole.edges[next.edge];
      piece.edges.push_back({local[edge.a], local[edge.b], edge.normal, edge.area});
      edges.push_back(next.edge);
    }
  }
  for (mg::Facet facet : whole.facets) {
    facet.node = local[facet.node];
    if (facet.node >= 0 && facet.node < piece.owned()) piece.facets.push_back(facet);
  }
  std::stable_sort(piece.facets.begin(), piece.facets.end(),
                   [](const auto& a, const auto& b) { return a.node < b.node; });
  return edges;
}

LineLinks cut_links(const LineLinks& whole, const std::vector<Index>& edges) {
  if (whole.empty()) return {};
  std::vector<Index> local(whole.size(), -1);
  for (Index e = 0; e < count_of(edges); ++e) local[edges[e]] = e;
  LineLinks links(edges.size());
  for (Index e = 0; e < count_of(edges); ++e) {
    for (int end = 0; end < 2; ++end) links[e][end] = whole[edges[e]][end] < 0 ? -1 : local[whole[edges[e]][end]];
  }
  return links;
}

/// One block for each type, sorted by lowest node so that a loop over cells moves through memory in order.
std::vector<Block> cut_cells(const std::vector<Block>& blocks, const std::vector<Index>& local, Index owned) {
  std::vector<Block> cut;
  for (int type = 0; type < cell_type_count; ++type) {
    const int size = shape_of(static_cast<CellType>(type)).nodes;
    const auto is_of_type = [&](const Block& block) { return block.type == static_cast<CellType>(type); };
    if (std::none_of(blocks.begin(), blocks.end(), is_of_type)) continue;
    const Buckets<const Index*> sorted(owned, [&](const auto& add) {
      for (const Block& block : blocks) {
        for (std::size_t k = 0; is_of_type(block) && k < block.nodes.size(); k += size) {
          Index lowest = owned;
          for (int j = 0; j < size; ++j) {
            if (local[block.nodes[k + j]] >= 0) lowest = std::min(lowest, local[block.nodes[k + j]]);
          }
          if (lowest < owned) add(lowest, &block.nodes[k]);
        }
      }
    });
    Block& block = cut.emplace_back(Block{static_cast<CellType>(type), {}});
    block.nodes.reserve(sorted.items.size() * size);
    for (const Index* cell : sorted.items) {
      for (int j = 0; j < size; ++j) block.nodes.push_back(local[cell[j]]);
    }
  }
  return cut;
}

std::vector<Boundary> cut_boundaries(const std::vector<Boundary>& boundaries, const std::vector<Index>& local,
                                     Index owned) {
  std::vector<Boundary> cut(boundaries.size());
  for (std::size_t b = 0; b < boundaries.size(); ++b) {
    for (Face face : boundaries[b].faces) {
      const std::span nodes(face.nodes.data(), face.size());
      for (Index& node : nodes) node = local[node];
      if (std::ranges::any_of(nodes, [&](Index node) { return Range{0, owned}.holds(node); }))
        cut[b].faces.push_back(face);
    }
  }
  return cut;
}

void join_boundaries(const std::vector<int>& joined_to, mg::Grid& grid) {
  for (mg::Facet& facet : grid.facets) {
    if (facet.boundary < count_of(joined_to)) facet.boundary = joined_to[facet.boundary];
  }
  mg::join_facets(grid.facets);
}

}  // namespace

Hierarchy::Hierarchy(const Mesh& given, const DomainOptions& options, Communicator& communicator)
    : given_(given), mesh_nodes_(drop_unused_nodes(given, compacted_)), options_(options), ranks_(communicator.size()) {
  const EdgeIndex index(mesh().blocks, count_of(mesh().points));
  levels_.emplace_back().grid = median_dual(mesh(), index);
  join_boundaries(options.joined_to, levels_[0].grid);
  links_ = find_grid_lines(mesh().blocks, levels_[0].grid);
  for (mg::Coarsening& coarse : mg::coarse_grids(levels_[0].grid, options.levels - 1)) {
    levels_.back().parent = std::move(coarse.parent);
    levels_.emplace_back().grid = std::move(coarse.grid);
  }
  for (WholeLevel& level : levels_) level.neighbours = mg::neighbours_of(level.grid);
  if (ranks_ > 1) partition(communicator);
}

// The coarsest level that is worth distributing is partitioned, and the finer ones follow their agglomerates, so that
// transfers between levels need no messages.
void Hierarchy::partition(Communicator& communicator) {
  if (levels_[0].grid.nodes() < ranks_) {
    throw InputError("the mesh has fewer nodes than the run has ranks\nstart fewer ranks");
  }
  std::vector<double> weights(levels_[0].grid.nodes(), 1);
  std::size_t last = 0;
  for (; last + 1 < levels_.size() && levels_[last + 1].grid.nodes() >= fewest_nodes_per_rank * ranks_; ++last) {
    std::vector<double> sums(levels_[last + 1].grid.nodes(), 0);
    for (std::size_t i = 0; i < weights.size(); ++i) sums[levels_[last].parent[i]] += weights[i];
    weights = std::move(sums);
  }
  WeightedGraph graph{levels_[last].neighbours.start, {}, std::move(weights)};
  for (const mg::Neighbour& next : levels_[last].neighbours.items) graph.neighbours.push_back(next.node);
  levels_[last].owner = communicator.partition(graph);
  for (std::size_t l = last; l-- > 0;) {
    for (const Index parent : levels_[l].parent) levels_[l].owner.push_back(levels_[l + 1].owner[parent]);
  }
  for (std::size_t l = 0; l <= last; ++l) find_ghosts(levels_[l], l == 0);
}

void Hierarchy::find_ghosts(WholeLevel& level, bool finest) const {
  level.ghosts.resize(ranks_);
  const auto meet = [&](Index a, Index b) {
    if (level.owner[a] != level.owner[b]) level.ghosts[level.owner[a]].push_back(b);
  };
  for (Index a = 0; a < level.grid.nodes(); ++a) {
    for (const mg::Neighbour& next : level.neighbours[a]) meet(a, next.node);
  }
  if (finest) {
    for_each_cell(mesh().blocks, [&](const CellShape& shape, const Index* cell) {
      for (int k = 0; k < shape.nodes * shape.nodes; ++k) meet(cell[k / shape.nodes], cell[k % shape.nodes]);
    });
  }
  for (int rank = 0; rank < ranks_; ++rank) {
    std::vector<Index>& ghosts = level.ghosts[rank];
    for (int ring = 1;; ++ring) {
      std::sort(ghosts.begin(), ghosts.end(),
                [&](Index a, Index b) { return std::pair(level.owner[a], a) < std::pair(level.owner[b], b); });
      ghosts.erase(std::unique(ghosts.begin(), ghosts.end()), ghosts.end());
      if (!finest || ring >= options_.reach) break;
      for (std::size_t k = 0, known = ghosts.size(); k < known; ++k) {
        for (const mg::Neighbour& next : level.neighbours[ghosts[k]]) {
          if (level.owner[next.node] != rank) ghosts.push_back(next.node);
        }
      }
    }
  }
}

HaloPlan Hierarchy::halo_plan(const WholeLevel& level, int rank, const std::vector<Index>& local, Index owned) const {
  HaloPlan plan{{}, {0}, {}, {owned}};
  for (int other = 0; other < ranks_; ++other) {
    for (const Index node : level.ghosts[other]) {
      if (level.owner[node] == rank) plan.send_nodes.push_back(local[node]);
    }
    const std::vector<Index>& ghosts = level.ghosts[rank];
    const auto received = static_cast<Index>(
        std::count_if(ghosts.begin(), ghosts.end(), [&](Index node) { return level.owner[node] == other; }));
    if (received == 0 && count_of(plan.send_nodes) == plan.send_start.back()) continue;
    plan.neighbours.push_back(other);
    plan.send_start.push_back(count_of(plan.send_nodes));
    plan.receive_start.push_back(plan.receive_start.back() + received);
  }
  return plan;
}

int Hierarchy::threads() const {
  return std::clamp(levels_[0].grid.nodes() / ranks_ / fewest_fine_nodes_per_thread, 1, options_.threads);
}

Domain Hierarchy::domain_of(int rank) const {
  Domain domain;
  domain.levels.resize(levels_.size());
  domain.mesh_node_count = count_of(given_.points);
  std::vector<Index> coarser_local;
  for (std::size_t l = levels_.size(); l-- > 0;) {
    const WholeLevel& whole = levels_[l];
    LevelPiece& piece = domain.levels[l];
    piece.distributed = !whole.owner.empty();
    piece.total_nodes = whole.grid.nodes();
    std::vector<Index> nodes;
    for (Index i = 0; i < whole.grid.nodes(); ++i) {
      if (!piece.distributed || whole.owner[i] == rank) nodes.push_back(i);
    }
    // A level takes all the threads or one, since OpenMP rebuilds its team whenever the number changes.
    const bool threaded = l == 0 || count_of(nodes) >= fewest_coarse_nodes_per_thread * threads();
    piece.grid.ranges =
        order_along_stream(whole.grid, whole.neighbours, options_.stream, threaded ? threads() : 1, nodes);
    if (!whole.parent.empty()) {
      for (const Index node : nodes) piece.parent.push_back(coarser_local[whole.parent[node]]);
    }
    if (piece.distributed) nodes.insert(nodes.end(), whole.ghosts[rank].begin(), whole.ghosts[rank].end());
    std::vector<Index> local(whole.grid.nodes(), -1);
    for (Index i = 0; i < count_of(nodes); ++i) local[nodes[i]] = i;
    const std::vector<Index> edges = cut_grid(whole.grid, whole.neighbours, nodes, local, piece.grid);
    if (piece.distributed) piece.halo = halo_plan(whole, rank, local, piece.grid.owned());
    if (l == 0) {
      domain.links = cut_links(links_, edges);
      domain.cells = cut_cells(mesh().blocks, local, piece.grid.owned());
      domain.boundaries = cut_boundaries(mesh().boundaries, local, piece.grid.owned());
      for (const Index node : nodes) domain.mesh_nodes.push_back(mesh_nodes_.empty() ? node : mesh_nodes_[node]);
    }
    coarser_local = std::move(local);
  }
  return domain;
}

}  // namespace fluctus

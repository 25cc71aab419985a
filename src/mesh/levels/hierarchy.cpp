#include "mesh/levels/hierarchy.hpp"

#include <algorithm>

#include "base/parallel/set_up_loops.hpp"
#include "fluctus/error.hpp"
#include "mesh/levels/cell_metrics.hpp"
#include "mesh/levels/coarse_images.hpp"
#include "mesh/levels/cut.hpp"
#include "mesh/levels/dual.hpp"
#include "mesh/levels/ordering.hpp"
#include "mesh/levels/shares.hpp"
#include "mesh/levels/unfold.hpp"
#include "mesh/levels/wall_distance.hpp"
#include "mesh/slice.hpp"
#include "multigrid/agglomerate.hpp"

namespace fluctus {
namespace {

/// Returns the numbers of the nodes that `compacted` keeps; nothing, and no copy, if all are used.
std::vector<Index> drop_unused_nodes(const Mesh& mesh, Mesh& compacted) {
  std::vector<Index> renumbered(mesh.points.size(), -1);
  for (const Block& block : mesh.blocks) {
    for (const Index node : block.nodes) renumbered[node] = 0;
  }
  if (std::find(renumbered.begin(), renumbered.end(), -1) == renumbered.end()) return {};
  std::vector<Index> kept;
  compacted = {mesh.dimension, {}, mesh.blocks, mesh.boundaries, mesh.label, {}};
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

}  // namespace

Hierarchy::Hierarchy(const Mesh& given, const DomainOptions& options, Communicator& communicator)
    : given_(given), options_(options), ranks_(communicator.size()), levels_(1) {
  if (options.seams.empty()) {
    mesh_nodes_ = drop_unused_nodes(given, compacted_);
  } else {
    Unfolded unfolded = unfold(given, options.seams, options.reach);
    compacted_ = std::move(unfolded.mesh);
    mesh_nodes_ = std::move(unfolded.given_nodes);
    twins_ = std::move(unfolded.twins);
    axis_ = std::move(unfolded.axis);
    levels_[0].images = std::move(unfolded.images);
  }
  if (options.revolved) axis_ = nodes_on_x_axis(mesh());
  find_surface();
  if (!options.no_slip_walls.empty())
    wall_distances_ = WallDistance(given, options.no_slip_walls, options.seams).at(mesh().points, options.threads);
  levels_[0].grid = median_dual(mesh(), EdgeIndex(mesh().blocks, count_of(mesh().points)), options.revolved, threads());
  join_boundaries(options.joined_to, levels_[0].grid);
  if (options.needs_lines) links_ = find_grid_lines(mesh().blocks, levels_[0].grid);
  coarsen_and_order();
  if (ranks_ > 1) partition(communicator);
}

void Hierarchy::find_surface() {
  surface_ = surface_shares(given_, options_.revolved);
  if (mesh_nodes_.empty()) return;
  std::vector<Index> numbers(given_.points.size());
  for (Index node = count_of(mesh_nodes_) - count_of(levels_[0].images); node-- > 0;) numbers[mesh_nodes_[node]] = node;
  std::vector<int> twin_of(numbers.size(), -1);
  for (const Twin& twin : twins_) {
    numbers[twin.node] = numbers[twin.source];
    twin_of[twin.node] = static_cast<int>(&twin - twins_.data());
  }
  for (SurfaceShare& share : surface_) {
    if (twin_of[share.node] >= 0) {
      share.turn = count_of(turns_);
      turns_.push_back(twins_[twin_of[share.node]].motion);
    }
    share.node = numbers[share.node];
  }
}

// Neither task can be shared among threads without changing its result, so they run side by side.
void Hierarchy::coarsen_and_order() {
  const SpareThreads spare(threads());
  WholeLevel& finest = levels_[0];
  std::vector<mg::Coarsening> grids;
  for_each_item(2, finest.grid.points.size() >= many_items, [&, most = options_.levels - 1](std::size_t task) {
    if (task == 0) {
      grids = finest.images.empty() ? mg::coarse_grids(finest.grid, most)
                                    : mg::coarse_grids(without_images(finest.grid, finest.first_image()), most);
    } else {
      finest.neighbours = mg::neighbours_of(finest.grid);
      if (ranks_ == 1) fine_order_ = order_of(0, 0);
    }
  });
  add_levels(std::move(grids));
}

void Hierarchy::add_levels(std::vector<mg::Coarsening> grids) {
  const bool is_periodic = !levels_[0].images.empty();
  for (mg::Coarsening& coarse : grids) {
    WholeLevel& finer = levels_.back();
    finer.parent = std::move(coarse.parent);
    WholeLevel level;
    if (is_periodic) level.images = add_coarse_images(finer.grid, finer.images, finer.parent, coarse.grid);
    level.grid = std::move(coarse.grid);
    level.neighbours = mg::neighbours_of(level.grid);
    levels_.push_back(std::move(level));
  }
}

// The coarsest level that is worth distributing is partitioned, and the finer ones follow their agglomerates, so that
// transfers between levels need no messages.
void Hierarchy::partition(Communicator& communicator) {
  if (levels_[0].first_image() < ranks_) {
    throw InputError("the mesh has fewer nodes than the run has ranks\nstart fewer ranks");
  }
  std::vector<double> weights(levels_[0].first_image(), 1);
  std::size_t last = 0;
  for (; last + 1 < levels_.size() && levels_[last + 1].first_image() >= fewest_nodes_per_rank * ranks_; ++last) {
    std::vector<double> sums(levels_[last + 1].first_image(), 0);
    for (std::size_t i = 0; i < weights.size(); ++i) sums[levels_[last].parent[i]] += weights[i];
    weights = std::move(sums);
  }
  WeightedGraph graph{{0}, {}, std::move(weights)};
  for (Index node = 0; node < count_of(graph.weights); ++node) {
    for (const mg::Neighbour& next : levels_[last].neighbours[node]) {
      if (next.node < count_of(graph.weights)) graph.neighbours.push_back(next.node);
    }
    graph.start.push_back(count_of(graph.neighbours));
  }
  levels_[last].owner = communicator.partition(graph);
  for (std::size_t l = last; l-- > 0;) {
    for (const Index parent : levels_[l].parent) levels_[l].owner.push_back(levels_[l + 1].owner[parent]);
  }
  for (std::size_t l = 0; l <= last; ++l) {
    levels_[l].owner.resize(levels_[l].grid.nodes(), ranks_);
    find_ghosts(levels_[l], l == 0);
  }
}

void Hierarchy::find_ghosts(WholeLevel& level, bool finest) const {
  level.ghosts.resize(ranks_);
  const Buckets<> mates = finest ? cell_mates(mesh().blocks, level.grid.nodes()) : Buckets<>();
  const auto for_each_near = [&](Index node, const auto& visit) {
    if (finest) {
      std::ranges::for_each(mates[node], visit);
    } else {
      for (const mg::Neighbour& next : level.neighbours[node]) visit(next.node);
    }
  };
  for (Index a = 0; a < level.first_image(); ++a) {
    for_each_near(a, [&](Index b) {
      if (level.owner[a] != level.owner[b]) level.ghosts[level.owner[a]].push_back(b);
    });
  }
  for (int rank = 0; rank < ranks_; ++rank) {
    std::vector<Index>& ghosts = level.ghosts[rank];
    const auto add = [&](Index node) {
      if (level.owner[node] != rank) ghosts.push_back(node);
    };
    const auto tidy = [&] {
      std::sort(ghosts.begin(), ghosts.end(),
                [&](Index a, Index b) { return std::pair(level.owner[a], a) < std::pair(level.owner[b], b); });
      ghosts.erase(std::unique(ghosts.begin(), ghosts.end()), ghosts.end());
    };
    tidy();
    for (int ring = 1; finest && ring < options_.reach; ++ring) {
      for (std::size_t k = 0, known = ghosts.size(); k < known; ++k) for_each_near(ghosts[k], add);
      tidy();
    }
    for (std::size_t k = 0, known = ghosts.size(); k < known; ++k) {
      if (ghosts[k] >= level.first_image()) add(level.images[ghosts[k] - level.first_image()].source);
    }
    tidy();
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

int Hierarchy::threads() const { return fine_threads(count_of(mesh().points) / ranks_, options_.threads); }

Hierarchy::Order Hierarchy::order_of(std::size_t level, int rank) const {
  const WholeLevel& whole = levels_[level];
  Order order;
  for (Index i = 0; i < whole.first_image(); ++i) {
    if (whole.owner.empty() || whole.owner[i] == rank) order.nodes.push_back(i);
  }
  const int parts = level == 0 ? threads() : coarse_threads(count_of(order.nodes), threads());
  order.ranges = order_along_stream(whole.grid, whole.neighbours, options_.stream, parts, order.nodes);
  return order;
}

Domain Hierarchy::domain_of(int rank) const {
  Domain domain;
  domain.levels.resize(levels_.size());
  domain.mesh_node_count = count_of(given_.points);
  domain.has_only_simplices = has_only_simplices(size_of(given_));
  domain.joined_to = options_.joined_to;
  domain.revolved = options_.revolved;
  if (rank == 0) domain.twins = twins_;
  domain.turns = turns_;
  std::vector<Index> coarser_local;
  for (std::size_t l = levels_.size(); l-- > 0;) {
    const WholeLevel& whole = levels_[l];
    LevelPiece& piece = domain.levels[l];
    piece.distributed = !whole.owner.empty();
    piece.total_nodes = whole.first_image();
    Order order = l == 0 && ranks_ == 1 ? fine_order_ : order_of(l, rank);
    std::vector<Index>& nodes = order.nodes;
    piece.grid.ranges = order.ranges;
    if (!whole.parent.empty()) {
      for (const Index node : nodes) piece.parent.push_back(coarser_local[whole.parent[node]]);
    }
    if (piece.distributed) nodes.insert(nodes.end(), whole.ghosts[rank].begin(), whole.ghosts[rank].end());
    for (Index i = whole.first_image(); i < whole.grid.nodes() && !piece.distributed; ++i) nodes.push_back(i);
    std::vector<Index> local(whole.grid.nodes(), -1);
    for (Index i = 0; i < count_of(nodes); ++i) local[nodes[i]] = i;
    for (const Index node : nodes) {
      if (node < whole.first_image()) continue;
      Image& image = piece.images.emplace_back(whole.images[node - whole.first_image()]);
      image.source = local[image.source];
    }
    const std::vector<Index> edges = cut_grid(whole.grid, whole.neighbours, nodes, local, piece.grid);
    if (piece.distributed) piece.halo = halo_plan(whole, rank, local, piece.grid.owned());
    if (l == 0) {
      domain.links = cut_links(links_, edges);
      domain.cells = cut_cells(mesh().blocks, local);
      domain.boundaries = cut_boundaries(mesh().boundaries, local, piece.grid.owned());
      domain.surface = at_owned_nodes(surface_, local, piece.grid.owned());
      domain.axis = at_owned_nodes(axis_, local, piece.grid.owned());
      for (std::size_t i = 0; !wall_distances_.empty() && i < nodes.size(); ++i)
        domain.wall_distances.push_back(wall_distances_[nodes[i]]);
      for (const Index node : nodes) domain.mesh_nodes.push_back(mesh_nodes_.empty() ? node : mesh_nodes_[node]);
    }
    coarser_local = std::move(local);
  }
  return domain;
}

}  // namespace fluctus

#include "mesh/levels/slices/partition.hpp"

#include "mesh/levels/dual.hpp"
#include "mesh/levels/stencils.hpp"
#include "multigrid/agglomerate.hpp"

namespace fluctus {
namespace {

/// The sweeps must solve across thin cells, so an edge there counts for up to this many when it is cut.
constexpr double heaviest_edge = 8;
/// The partitioner gets clusters of about 64 nodes, if that leaves it this many for each rank.
constexpr std::int64_t fewest_clusters_per_rank = 100;

struct Link {
  std::int64_t a;
  std::int64_t b;
  double weight;
};

/// Sorts them, and leaves one of each with the weight that join(old, more) gives.
template <class Join>
void merge(std::vector<Link>& links, const Join& join) {
  std::sort(links.begin(), links.end(),
            [](const Link& x, const Link& y) { return std::pair(x.a, x.b) < std::pair(y.a, y.b); });
  std::size_t kept = 0;
  for (const Link& link : links) {
    if (kept > 0 && links[kept - 1].a == link.a && links[kept - 1].b == link.b) {
      links[kept - 1].weight = join(links[kept - 1].weight, link.weight);
    } else {
      links[kept++] = link;
    }
  }
  links.resize(kept);
}

/// The edges at the slice's nodes, each from one of those.
std::vector<Link> links_of(const MeshSlice& slice, Communicator& communicator) {
  Mail<Link> mail;
  {
    const Numbering numbering(slice.cells);
    Mesh mesh = mesh_of(slice.cells, numbering, slice, communicator);
    mg::Grid grid{
        mesh.dimension, std::move(mesh.points), {}, EdgeIndex(mesh.blocks, numbering.count()).edges(), {}, {}};
    const std::vector<double> longest = longest_edges(grid);
    for (const mg::Edge& edge : grid.edges) {
      const double slenderness = std::max(longest[edge.a], longest[edge.b]) / norm(way_along<double>(grid, edge));
      const Link link{numbering.numbers()[edge.a], numbering.numbers()[edge.b],
                      std::floor(min(slenderness, heaviest_edge))};
      mail[slice.nodes.holder(link.a)].push_back(link);
      if (slice.nodes.holder(link.b) != slice.nodes.holder(link.a))
        mail[slice.nodes.holder(link.b)].push_back({link.b, link.a, link.weight});
    }
  }
  std::vector<Link> links = collect(communicator, std::move(mail));
  merge(links, [](double old, double more) { return std::max(old, more); });
  return links;
}

/// For each node of the slice its cluster there, or -1. Nodes that are near in a file are mostly near in space; if
/// they are not, few join, and the partitioner has more to do.
std::vector<Index> clusters_of(const MeshSlice& slice, const std::vector<Link>& links, Communicator& communicator) {
  const int rank = communicator.rank();
  const std::int64_t first = slice.nodes.starts[rank];
  const auto is_here = [&](std::int64_t node) { return node >= first && node < slice.nodes.starts[rank + 1]; };
  std::vector<Index> cluster(slice.points.size(), -1);
  for (const Link& link : links) {
    cluster[link.a - first] = 0;
    if (is_here(link.b)) cluster[link.b - first] = 0;
  }
  mg::Grid grid;
  grid.dimension = slice.whole.dimension;
  for (std::size_t place = 0; place < cluster.size(); ++place) {
    if (cluster[place] < 0) continue;
    cluster[place] = grid.nodes();
    grid.points.push_back(slice.points[place]);
  }
  grid.volumes.assign(grid.nodes(), 1);
  for (const Link& link : links) {
    if (!is_here(link.b)) continue;
    const Point along = slice.points[link.b - first] - slice.points[link.a - first];
    grid.edges.push_back({cluster[link.a - first], cluster[link.b - first], (1 / (dot(along, along) + tiny)) * along});
  }
  for (int doublings = grid.dimension; doublings <= 6 && grid.nodes() > 0; doublings += grid.dimension) {
    if (slice.whole.nodes >> doublings < fewest_clusters_per_rank * communicator.size()) break;
    mg::Coarsening coarse = mg::agglomerate(grid);
    for (Index& own : cluster) own = own < 0 ? own : coarse.parent[own];
    grid = std::move(coarse.grid);
  }
  return cluster;
}

}  // namespace

std::vector<int> partition_slices(const MeshSlice& slice, Communicator& communicator) {
  const int rank = communicator.rank();
  const std::int64_t first = slice.nodes.starts[rank];
  std::vector<Link> links = links_of(slice, communicator);
  std::vector<Index> cluster = clusters_of(slice, links, communicator);
  WeightedGraph graph;
  graph.weights.resize(cluster.empty() ? 0 : std::ranges::max(cluster) + 1);
  for (const Index own : cluster) {
    if (own >= 0) ++graph.weights[own];
  }
  graph.first = Slices::of_counts(communicator, graph.weights.size()).starts[rank];

  const auto number_at = [&](std::size_t place) { return graph.first + cluster[place]; };
  std::vector<std::int64_t> far_ends;
  for (const Link& link : links) {
    if (slice.nodes.holder(link.b) != rank) far_ends.push_back(link.b);
  }
  far_ends = look_up(communicator, slice.nodes, far_ends, number_at);
  std::vector<Link> between;
  auto far_end = far_ends.begin();
  for (const Link& link : links) {
    const bool is_inner = slice.nodes.holder(link.b) == rank;
    const Link joined{number_at(link.a - first), is_inner ? number_at(link.b - first) : *far_end++, link.weight};
    if (joined.a == joined.b) continue;
    between.push_back(joined);
    if (is_inner) between.push_back({joined.b, joined.a, link.weight});
  }
  links = std::vector<Link>();
  merge(between, std::plus());
  graph.start.resize(graph.weights.size() + 1);
  for (const Link& link : between) {
    ++graph.start[link.a - graph.first + 1];
    graph.neighbours.push_back(link.b);
    graph.edge_weights.push_back(link.weight);
  }
  std::partial_sum(graph.start.begin(), graph.start.end(), graph.start.begin());
  const std::vector<int> owners = communicator.partition_together(graph);
  for (Index& own : cluster) own = own < 0 ? own : owners[own];
  return cluster;
}

}  // namespace fluctus

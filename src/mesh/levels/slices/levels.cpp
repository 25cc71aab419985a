#include "mesh/levels/slices/levels.hpp"

#include "base/parallel/collective.hpp"
#include "mesh/levels/coarse_images.hpp"
#include "mesh/levels/cut.hpp"
#include "mesh/levels/dual.hpp"
#include "mesh/levels/ordering.hpp"
#include "mesh/levels/shares.hpp"
#include "mesh/levels/slices/part.hpp"
#include "mesh/levels/slices/partition.hpp"
#include "multigrid/agglomerate.hpp"

namespace fluctus {
namespace {

/// The ghosts that this rank wants, by owner and number, follow `owned` nodes. local(number) finds those that others
/// want of it.
template <class Local>
HaloPlan plan_halo(Mail<std::int64_t> wanted, Index owned, const Local& local, Communicator& communicator) {
  Mail<std::int64_t> asked = deliver(communicator, wanted);
  for (const auto& entry : asked) wanted[entry.first];
  HaloPlan plan{{}, {0}, {}, {owned}};
  for (const auto& [rank, numbers] : wanted) {
    plan.neighbours.push_back(rank);
    for (const std::int64_t number : asked[rank]) plan.send_nodes.push_back(local(number));
    plan.send_start.push_back(count_of(plan.send_nodes));
    plan.receive_start.push_back(plan.receive_start.back() + count_of(numbers));
  }
  return plan;
}

/// What one agglomerate tells the ranks next to it.
struct Agglomerate {
  double number;
  double volume;
  Point point;
};
constexpr int agglomerate_width = sizeof(Agglomerate) / sizeof(double);

struct FarEdge {
  std::int64_t a;
  std::int64_t b;
  Point normal;
  double area;
};

struct FarFacet {
  std::int64_t node;
  mg::Facet facet;
};

class SlicedLevels {
 public:
  SlicedLevels(const DomainOptions& options, Communicator& communicator)
      : options_(options), communicator_(communicator), rank_(communicator.rank()) {}

  Domain build(const MeshSlice& slice, const Mesh& skin) && {
    add_finest(slice, skin);
    if (!options_.no_slip_walls.empty())
      domain_.wall_distances =
          distances_to_walls(domain_.levels[0].grid.points, skin, options_.no_slip_walls, threads_, communicator_);
    while (count_of(domain_.levels) < options_.levels && add_coarser()) {
    }
    return std::move(domain_);
  }

 private:
  /// How a level's piece was cut from a grid that holds it.
  struct Cut {
    std::vector<Index> nodes;  ///< the grid's number for each
    std::vector<Index> local;  ///< the reverse, or -1
    std::vector<Index> edges;
  };

  Cut add_piece(const mg::Grid& grid, const Numbering& numbering, const std::vector<int>& owners,
                std::vector<Index> ghosts, std::int64_t total) {
    const bool is_finest = domain_.levels.empty();
    LevelPiece& piece = domain_.levels.emplace_back();
    piece.distributed = true;
    piece.total_nodes = total;
    Cut cut{{}, std::vector<Index>(grid.nodes(), -1), {}};
    for (Index node = 0; node < grid.nodes(); ++node) {
      if (owners[node] == rank_) cut.nodes.push_back(node);
    }
    const Buckets<mg::Neighbour> neighbours = mg::neighbours_of(grid);
    piece.grid.ranges =
        order_along_stream(grid, neighbours, options_.stream,
                           is_finest ? threads_ : coarse_threads(count_of(cut.nodes), threads_), cut.nodes);
    std::ranges::stable_sort(ghosts, {}, [&](Index node) { return owners[node]; });
    Mail<std::int64_t> wanted;
    for (const Index node : ghosts) wanted[owners[node]].push_back(numbering.numbers()[node]);
    cut.nodes.insert(cut.nodes.end(), ghosts.begin(), ghosts.end());
    for (Index i = 0; i < count_of(cut.nodes); ++i) cut.local[cut.nodes[i]] = i;
    cut.edges = cut_grid(grid, neighbours, cut.nodes, cut.local, piece.grid);
    piece.halo = plan_halo(
        std::move(wanted), piece.grid.owned(), [&](std::int64_t number) { return cut.local[numbering(number)]; },
        communicator_);
    return cut;
  }

  void add_finest(const MeshSlice& slice, const Mesh& skin) {
    MeshPart part = gather_part(slice, skin, partition_slices(slice, communicator_), options_.reach, communicator_);
    const Mesh& mesh = part.mesh;
    const auto owned = static_cast<Index>(std::ranges::count(part.owners, rank_));
    if (on_any_rank(communicator_, owned == 0))
      throw InputError("the mesh has too few nodes for so many ranks\nstart fewer ranks");
    const std::int64_t total = Slices::of_counts(communicator_, owned).total();
    threads_ = fine_threads(total / communicator_.size(), options_.threads);
    share_input_error(communicator_, [&] {
      if (options_.revolved) domain_.axis = nodes_on_x_axis(mesh);
    });
    mg::Grid grid = median_dual(mesh, EdgeIndex(mesh.blocks, count_of(mesh.points)), options_.revolved, threads_);
    join_boundaries(options_.joined_to, grid);
    const Cut cut = add_piece(grid, part.numbering, part.owners, std::move(part.ghosts), total);
    if (options_.needs_lines) domain_.links = cut_links(find_grid_lines(mesh.blocks, grid), cut.edges);
    domain_.cells = cut_cells(mesh.blocks, cut.local);
    domain_.boundaries = cut_boundaries(mesh.boundaries, cut.local, owned);
    domain_.surface = at_owned_nodes(surface_shares(mesh, options_.revolved), cut.local, owned);
    domain_.axis = at_owned_nodes(domain_.axis, cut.local, owned);
    for (const Index node : cut.nodes) domain_.mesh_nodes.push_back(part.skin_nodes[node]);
    for (Index i = 0; i < owned; ++i) domain_.file_nodes.push_back(part.numbering.numbers()[cut.nodes[i]]);
    domain_.mesh_node_count = count_of(skin.points);
    domain_.slice_starts = slice.nodes.starts;
    domain_.has_only_simplices = has_only_simplices(slice.whole);
    domain_.joined_to = options_.joined_to;
    domain_.revolved = options_.revolved;
  }

  [[nodiscard]] int keeper_of(int rank) const { return rank - rank % stride_; }

  bool add_coarser() {
    const std::size_t finer = domain_.levels.size() - 1;
    const mg::Grid& fine = domain_.levels[finer].grid;
    mg::Coarsening own = fine.owned() > 0 ? mg::agglomerate(without_images(fine, fine.owned())) : mg::Coarsening();
    const Slices made = Slices::of_counts(communicator_, own.grid.nodes());
    if (!mg::is_worth_a_level(domain_.levels[finer].total_nodes, made.total())) return false;
    const int old_stride = stride_;
    const int ranks = communicator_.size();
    while (stride_ < ranks && made.total() < fewest_nodes_per_rank * ((ranks + stride_ - 1) / stride_)) stride_ *= 2;

    Numbering numbering;
    const mg::Grid grid = gather(domain_.levels[finer], own, made, numbering);
    std::vector<int> owners;
    std::vector<Index> ghosts;
    for (const std::int64_t number : numbering.numbers()) {
      owners.push_back(keeper_of(made.holder(number)));
      if (owners.back() != rank_) ghosts.push_back(count_of(owners) - 1);
    }
    const Cut cut = add_piece(grid, numbering, owners, std::move(ghosts), made.total());
    const auto local = [&](std::int64_t number) { return cut.local[numbering(number)]; };
    const bool are_kept = keeper_of(rank_) == rank_;
    for (Index& parent : own.parent) parent = are_kept ? local(made.starts[rank_] + parent) : parent;
    domain_.levels[finer].parent = std::move(own.parent);
    if (stride_ == old_stride) return true;
    Mail<std::int64_t> parents;
    for (Index k = 0; !are_kept && k < own.grid.nodes(); ++k)
      parents[keeper_of(rank_)].push_back(made.starts[rank_] + k);
    domain_.levels[finer].to_parents =
        plan_halo(std::move(parents), domain_.levels.back().grid.owned(), local, communicator_);
    return true;
  }

  /// Sends this rank's agglomerates to their keeper, and returns those that it keeps, with their neighbours.
  mg::Grid gather(const LevelPiece& fine, const mg::Coarsening& own, const Slices& made, Numbering& numbering) {
    const std::int64_t first = made.starts[rank_];
    const Index owned = fine.grid.owned();
    const auto agglomerate = [&](Index c) {
      return Agglomerate{static_cast<double>(first + c), own.grid.volumes[c], own.grid.points[c]};
    };
    std::vector<Agglomerate> above(fine.grid.nodes());
    for (Index i = 0; i < owned; ++i) above[i] = agglomerate(own.parent[i]);
    communicator_.make_halo(fine.halo)->exchange(reinterpret_cast<double*>(above.data()), agglomerate_width);

    std::vector<Agglomerate> nodes;
    std::vector<FarEdge> edges;
    std::vector<FarFacet> facets;
    for (Index c = 0; c < own.grid.nodes(); ++c) nodes.push_back(agglomerate(c));
    for (const mg::Edge& edge : own.grid.edges)
      edges.push_back({first + edge.a, first + edge.b, edge.normal, edge.area});
    for (const mg::Facet& facet : own.grid.facets) facets.push_back({first + facet.node, facet});
    std::map<std::pair<std::int64_t, std::int64_t>, std::size_t> crossing;
    for (const mg::Edge& edge : fine.grid.edges) {
      const auto [inner, outer] = std::minmax(edge.a, edge.b);
      if (inner >= owned || outer < owned) continue;
      const auto a = static_cast<std::int64_t>(above[inner].number);
      const auto b = static_cast<std::int64_t>(above[outer].number);
      if (b < a && keeper_of(made.holder(b)) == keeper_of(rank_)) continue;  // the other side sends it
      const auto [place, is_new] = crossing.try_emplace({a, b}, edges.size());
      if (is_new) {
        edges.push_back({a, b, {}, 0});
        nodes.push_back(above[outer]);
      }
      edges[place->second].normal += (inner == edge.a ? 1.0 : -1.0) * edge.normal;
      edges[place->second].area += edge.area;
    }
    const auto to_keeper = [&]<class Item>(std::vector<Item>& items) {
      Mail<Item> mail;
      mail[keeper_of(rank_)] = std::move(items);
      items = collect(communicator_, std::move(mail));
    };
    to_keeper(nodes);
    to_keeper(edges);
    to_keeper(facets);

    std::array<std::vector<std::int64_t>, 1> numbers;
    for (const Agglomerate& node : nodes) numbers[0].push_back(static_cast<std::int64_t>(node.number));
    numbering = Numbering(numbers);
    mg::Grid grid{
        fine.grid.dimension, std::vector<Point>(numbering.count()), std::vector<double>(numbering.count()), {}, {}, {}};
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      grid.points[numbering(numbers[0][k])] = nodes[k].point;
      grid.volumes[numbering(numbers[0][k])] = nodes[k].volume;
    }
    for (const FarEdge& edge : edges)
      grid.edges.push_back({numbering(edge.a), numbering(edge.b), edge.normal, edge.area});
    for (const FarFacet& far : facets) grid.facets.emplace_back(far.facet).node = numbering(far.node);
    return grid;
  }

  const DomainOptions& options_;
  Communicator& communicator_;
  int rank_;
  int threads_ = 1;
  int stride_ = 1;  ///< between the ranks that hold the coarsest level so far
  Domain domain_;
};

}  // namespace

Domain make_sliced_domain(const MeshSlice& slice, const Mesh& skin, const DomainOptions& options,
                          Communicator& communicator) {
  return SlicedLevels(options, communicator).build(slice, skin);
}

}  // namespace fluctus

#include "mesh/formats/exodus_slices.hpp"

#include <fmt/format.h>
#include <utility>

#include "base/parallel/collective.hpp"
#include "mesh/cell_geometry.hpp"
#include "mesh/formats/exodus_crust.hpp"
#include "mesh/formats/exodus_handle.hpp"
#include "mesh/sides.hpp"

namespace fluctus {
namespace {

using Numbers = std::vector<std::int64_t>;

/// Each rank checks and mends its own cells. Only the crust goes to rank 0: the cells round the nodes that are marked
/// as lying at the boundary, at a fault or in a set. There the ordinary reader makes sense of the sets.
class SliceReader {
 public:
  SliceReader(const ExodusLayout& header, const std::string& label, Communicator& communicator, SlicedFile& file)
      : header_(header),
        communicator_(communicator),
        rank_(communicator.rank()),
        file_(file),
        slice_(file.slice),
        handle_(header.origin.path, EX_READ) {
    file.skin.label = label;
  }

  std::string read() {
    std::int64_t elements = 0;
    for (const ExodusBlock& block : header_.blocks) {
      if (block.elements == 0) continue;
      const std::optional<ElementKind> kind = kind_of(block);
      if (!kind) return "it has elements of an unknown type";
      if (kind->dimension > 0 && kind->corners != block.nodes_per_element) return "its cells are of higher order";
      slice_.whole.dimension = std::max(slice_.whole.dimension, kind->dimension);
      elements += block.elements;
    }
    slice_.whole.nodes = header_.header_nodes.value_or(0);
    slice_.nodes = Slices::even(slice_.whole.nodes, communicator_.size());
    elements_ = Slices::even(elements, communicator_.size());
    share_input_error(communicator_, [&] {
      read_nodes();
      read_elements();
      if (rank_ == 0) read_sets();
    });
    if (slice_.whole.dimension == 2 && !flatten()) return "it does not lie in a plane of constant z";
    mend();
    if (repairs_.split > 0) return "some of its cells must be split";
    if (slice_.whole.cells == MeshSize().cells) return "it has no cells";
    mark_sets();
    gather_crust();
    return {};
  }

 private:
  /// This rank's elements of one block.
  struct Run {
    std::size_t block;
    ElementKind kind;
    std::int64_t first_element;
    std::int64_t end_element;
  };

  [[nodiscard]] Numbers read_list(const std::string& name, std::size_t first, std::size_t rows,
                                  std::size_t width = 1) const {
    Numbers values(rows * width);
    const std::array<std::size_t, 2> start{first, 0};
    const std::array<std::size_t, 2> sizes{rows, width};
    int id = 0;
    int rank = 0;
    static_assert(sizeof(long long) == sizeof(std::int64_t));
    if (rows > 0 && (nc_inq_varid(handle_.id(), name.c_str(), &id) != NC_NOERR ||
                     nc_inq_varndims(handle_.id(), id, &rank) != NC_NOERR || rank > 2 ||
                     nc_get_vara_longlong(handle_.id(), id, start.data(), sizes.data(),
                                          reinterpret_cast<long long*>(values.data())) != NC_NOERR))
      refuse(file_.skin, "the file is damaged: cannot read " + name);
    return values;
  }

  void read_nodes() {
    const std::int64_t first = slice_.nodes.starts[rank_];
    const std::size_t count = slice_.nodes.size_of(rank_);
    try {
      slice_.points = read_exodus_points(handle_.id(), first, count);
    } catch (const Error& error) {
      refuse(file_.skin, std::string("cannot read the coordinates: ") + error.what());
    }
    marks_.resize(count);
    ids_.resize(count);
    std::iota(ids_.begin(), ids_.end(), first + 1);
    if (int id = 0; nc_inq_varid(handle_.id(), "node_num_map", &id) == NC_NOERR)
      ids_ = read_list("node_num_map", first, count);
  }

  void read_elements() {
    std::int64_t before = 0;
    for (std::size_t b = 0; b < header_.blocks.size(); before += header_.blocks[b++].elements) {
      const ExodusBlock& block = header_.blocks[b];
      const Run run{b, kind_of(block).value_or(ElementKind{}), std::max(before, elements_.starts[rank_]),
                    std::min(before + block.elements, elements_.starts[rank_ + 1])};
      if (run.first_element >= run.end_element) continue;
      runs_.push_back(run);
      lists_.push_back(read_list(fmt::format("connect{}", b + 1), run.first_element - before,
                                 run.end_element - run.first_element, block.nodes_per_element));
      for (std::int64_t& node : lists_.back()) {
        if (node < 1 || node > slice_.whole.nodes)
          refuse(file_.skin,
                 fmt::format("block {} names node {}, but there are {} nodes", block.id, node, slice_.whole.nodes));
        --node;
      }
    }
  }

  void read_sets() {
    const auto read_entries = [&](const ExodusSet& set, const std::string& name, const char* kind, const char* item,
                                  std::int64_t most) {
      Numbers entries = read_list(name, 0, set.size);
      for (std::int64_t& entry : entries) {
        if (entry < 1 || entry > most)
          refuse(file_.skin,
                 fmt::format("{0} set {1} names {2} {3}, but there are {4} {2}s", kind, set.id, item, entry, most));
        --entry;
      }
      return entries;
    };
    for (std::size_t k = 0; k < header_.side_sets.size(); ++k) {
      const ExodusSet& set = header_.side_sets[k];
      crust_.set_elements.push_back(
          read_entries(set, fmt::format("elem_ss{}", k + 1), "side", "element", elements_.total()));
      crust_.set_sides.push_back(read_list(fmt::format("side_ss{}", k + 1), 0, set.size));
    }
    for (std::size_t k = 0; k < header_.node_sets.size(); ++k)
      crust_.set_nodes.push_back(
          read_entries(header_.node_sets[k], fmt::format("node_ns{}", k + 1), "node", "node", slice_.whole.nodes));
  }

  bool flatten() {
    Box box;
    for (const Point& point : slice_.points) box.add(point);
    std::array<Point, 2> reach{box.high, -1.0 * box.low};
    for (Point& side : reach) communicator_.max(side.data(), side.size());
    const Point extent = reach[0] + reach[1];
    for (Point& point : slice_.points) point[2] = 0;
    return extent[2] <= 1e-7 * norm(extent);
  }

  void mend() {
    numbering_ = Numbering(lists_);
    Mesh mesh = mesh_of_nodes(numbering_, slice_, communicator_);
    mesh.label = file_.skin.label;
    mesh.source = std::make_shared<MeshSource>(MeshSource{
        look_up(communicator_, slice_.nodes, numbering_.numbers(), [&](std::size_t place) { return ids_[place]; }),
        1,
        {},
        {},
        {},
        0,
        {}});
    for (std::size_t k = 0; k < runs_.size(); ++k) {
      if (runs_[k].kind.dimension == mesh.dimension)
        mesh.blocks.push_back(block_of(runs_[k].kind.type.value_or(CellType::tri), lists_[k], numbering_));
    }
    CellRepairs own;
    share_input_error(communicator_, [&] {
      if (mesh.blocks.empty()) return;
      check_numbers(mesh);
      own = mend_cells(mesh);
    });
    for (const CellRepairs& more : collect<CellRepairs>(communicator_, {{0, {own}}})) {
      if (repairs_.concave == 0) repairs_.first_concave = more.first_concave;
      repairs_.collapsed += more.collapsed;
      repairs_.concave += more.concave;
    }
    repairs_.split = on_any_rank(communicator_, own.split > 0) ? 1 : 0;
    if (repairs_.split > 0) return;
    slice_.cells = lists_of(mesh, numbering_);
    const auto own_cells = size_of(mesh).cells;
    std::vector<double> cells(own_cells.begin(), own_cells.end());
    communicator_.sum(cells.data(), cells.size());
    std::ranges::copy(cells, slice_.whole.cells.begin());
    mark_unmatched(side_balances(mesh, numbering_.numbers()));
  }

  void mark_unmatched(const std::vector<std::uint64_t>& balances) {
    struct Share {
      std::int64_t node;
      std::uint64_t balance;
    };
    Mail<Share> shares;
    for (Index node = 0; node < numbering_.count(); ++node) {
      const std::int64_t number = numbering_.numbers()[node];
      if (balances[node] != 0) shares[slice_.nodes.holder(number)].push_back({number, balances[node]});
    }
    std::vector<std::uint64_t> sums(marks_.size());
    for (const Share& share : collect(communicator_, std::move(shares)))
      sums[share.node - slice_.nodes.starts[rank_]] += share.balance;
    for (std::size_t place = 0; place < sums.size(); ++place) marks_[place] = sums[place] != 0 ? 1 : 0;
  }

  /// Calls visit(run, element, nodes).
  template <class Visit>
  void for_each_element(const Visit& visit) const {
    for (std::size_t k = 0; k < runs_.size(); ++k) {
      const Run& run = runs_[k];
      const std::size_t width = header_.blocks[run.block].nodes_per_element;
      for (std::int64_t element = run.first_element; element < run.end_element; ++element)
        visit(run, element, std::span(lists_[k]).subspan((element - run.first_element) * width, width));
    }
  }

  void mark_sets() {
    Mail<std::int64_t> named;
    for (const Numbers& set : crust_.set_elements) {
      for (const std::int64_t element : set) named[elements_.holder(element)].push_back(element);
    }
    std::vector<bool> is_named(elements_.size_of(rank_));
    for (const std::int64_t element : collect(communicator_, std::move(named)))
      is_named[element - elements_.starts[rank_]] = true;
    Mail<std::int64_t> marked;
    for_each_element([&](const Run& run, std::int64_t element, std::span<const std::int64_t> nodes) {
      if (run.kind.dimension != slice_.whole.dimension - 1 && !is_named[element - elements_.starts[rank_]]) return;
      for (const std::int64_t node : nodes) marked[slice_.nodes.holder(node)].push_back(node);
    });
    for (const std::int64_t node : collect(communicator_, std::move(marked)))
      marks_[node - slice_.nodes.starts[rank_]] = 1;
  }

  void gather_crust() {
    const NodeMarks marks =
        look_up(communicator_, slice_.nodes, numbering_.numbers(), [&](std::size_t place) { return marks_[place]; });
    Mail<std::int64_t> records;
    for_each_element([&](const Run& run, std::int64_t element, std::span<const std::int64_t> nodes) {
      if (std::ranges::none_of(nodes, [&](std::int64_t node) { return marks[numbering_(node)] != 0; })) return;
      records[0].insert(records[0].end(), {static_cast<std::int64_t>(run.block), element});
      records[0].insert(records[0].end(), nodes.begin(), nodes.end());
    });
    lists_.clear();
    const Numbers all = collect(communicator_, std::move(records));
    crust_.block_nodes.resize(header_.blocks.size());
    for (auto next = all.begin(); next != all.end();) {
      const std::int64_t block = *next++;
      crust_.elements.push_back(*next++);
      const auto end = next + header_.blocks[block].nodes_per_element;
      crust_.block_nodes[block].insert(crust_.block_nodes[block].end(), std::exchange(next, end), end);
    }
    crust_.numbering = Numbering(crust_.block_nodes);
    crust_.nodes = look_up(communicator_, slice_.nodes, crust_.numbering.numbers(), [&](std::size_t place) {
      return Crust::Node{slice_.points[place], ids_[place], marks_[place] != 0};
    });
    share_input_error(communicator_, [&] {
      if (rank_ == 0) find_skin(header_, crust_, repairs_, file_);
    });
  }

  const ExodusLayout& header_;
  Communicator& communicator_;
  int rank_;
  SlicedFile& file_;
  MeshSlice& slice_;
  ExodusHandle handle_;
  Slices elements_;
  Numbers ids_;      ///< of the slice's nodes, as users know them
  NodeMarks marks_;  ///< of the same
  std::vector<Run> runs_;
  std::vector<Numbers> lists_;  ///< the nodes of each run, as the file has them
  Numbering numbering_;         ///< of those
  CellRepairs repairs_;
  Crust crust_;
};

}  // namespace

std::string read_slices(const ExodusLayout& header, const std::string& label, Communicator& communicator,
                        SlicedFile& file) {
  return SliceReader(header, label, communicator, file).read();
}

}  // namespace fluctus

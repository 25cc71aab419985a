#include <algorithm>
#include <cerrno>
#include <cstring>
#include <ctime>

#include "fluctus/error.hpp"
#include "io/exodus_handle.hpp"
#include "io/exodus_layout.hpp"
#include "mesh/cell_weights.hpp"

namespace fluctus {
namespace {

void check(int status) {
  // The library does not pass on every failure to write, nor always its cause.
  if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EIO) throw Error(std::strerror(errno));
  if (status < 0) throw Error(ExodusHandle::last_error());
}

template <class Item>
std::vector<std::string> names_of(const std::vector<Item>& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const Item& item : items) names.push_back(item.name.substr(0, longest_exodus_name));
  return names;
}

/// Classic netCDF, which most programs read, unless ids or arrays are too large for it.
int storage_for(const ExodusLayout& layout) {
  const auto wide = [](std::int64_t id) { return id != static_cast<std::int32_t>(id); };
  const auto wide_id = [&](const auto& items) {
    return std::any_of(items.begin(), items.end(), [&](const auto& item) { return wide(item.id); });
  };
  const auto wide_map = [&](const std::vector<std::int64_t>& ids) { return std::any_of(ids.begin(), ids.end(), wide); };
  const bool huge = std::any_of(layout.blocks.begin(), layout.blocks.end(),
                                [](const ExodusBlock& block) { return block.nodes.size() > 400'000'000; });
  if (huge || wide_id(layout.blocks) || wide_id(layout.side_sets) || wide_id(layout.node_sets) ||
      wide_map(layout.node_ids) || wide_map(layout.element_ids)) {
    return EX_NETCDF4 | EX_NOCLASSIC | EX_MAPS_INT64_DB | EX_IDS_INT64_DB;
  }
  return EX_LARGE_MODEL;
}

int create_exodus(const std::filesystem::path& path, const ExodusLayout& layout) {
  ex_opts(0);
  errno = 0;
  int word_size = sizeof(double);
  int stored_word_size = sizeof(double);
  return ex_create(std::filesystem::canonical(path).c_str(), EX_CLOBBER | exodus_integers | storage_for(layout),
                   &word_size, &stored_word_size);
}

/// meshio knows linear solids by one spelling only.
std::string portable_type(const ExodusBlock& block) {
  const std::optional<ElementKind> kind = kind_of(block);
  if (!kind || kind->corners != block.nodes_per_element) return block.type;
  if (kind->type == CellType::tet) return "TETRA";
  if (kind->type == CellType::pyramid) return "PYRAMID";
  return kind->type == CellType::wedge ? "WEDGE" : block.type;
}

/// A node of a higher-order cell that is not a corner, and so takes no part in the solution.
struct MidNode {
  Index node;
  int corner_count;
  std::array<Index, max_cell_nodes> corners;
  std::array<double, max_cell_nodes> weights;
};

std::vector<MidNode> mid_nodes_of(const Mesh& mesh, const ExodusLayout& layout) {
  std::vector<MidNode> mid_nodes;
  std::vector<bool> known;
  for (const ExodusBlock& block : layout.blocks) {
    const ElementKind kind = kind_of(block).value_or(ElementKind{});
    if (!kind.type || kind.dimension != mesh.dimension || kind.corners == block.nodes_per_element) continue;
    if (known.empty()) {
      known.resize(mesh.points.size());
      for (const Block& cells : mesh.blocks) {
        for (const Index node : cells.nodes) known[node] = true;
      }
    }
    for (std::size_t at = 0; at < block.nodes.size(); at += block.nodes_per_element) {
      MidNode mid{0, kind.corners, {}, {}};
      for (int k = 0; k < kind.corners; ++k) mid.corners[k] = block.nodes[at + k] - 1;
      CellPoints cell;
      gather(mesh.points, mid.corners.data(), kind.corners, cell);
      for (int k = kind.corners; k < block.nodes_per_element; ++k) {
        mid.node = block.nodes[at + k] - 1;
        if (known[mid.node]) continue;
        known[mid.node] = true;
        mid.weights = weights_in_cell(*kind.type, cell, mesh.points[mid.node]).weights;
        mid_nodes.push_back(mid);
      }
    }
  }
  return mid_nodes;
}

class ExodusWriter {
 public:
  ExodusWriter(const std::filesystem::path& path, const Mesh& mesh, const ExodusLayout& layout)
      : handle_(create_exodus(path, layout)), file_(handle_.id()), mesh_(mesh), layout_(layout) {
    check(file_);
  }

  void write(std::span<const Snapshot> steps) {
    const Snapshot none;
    const Snapshot& first = steps.empty() ? none : steps.front();
    std::vector<std::string> globals = names_of(first.globals);
    if (!steps.empty() && !first.global("format_version")) globals.emplace_back("format_version");
    std::vector<std::string> fields = names_of(first.fields);
    define_header(
        {globals, fields, names_of(layout_.blocks), names_of(layout_.side_sets), names_of(layout_.node_sets)});
    write_sets(EX_SIDE_SET, layout_.side_sets);
    write_sets(EX_NODE_SET, layout_.node_sets);
    define_variables(EX_GLOBAL, globals);
    define_variables(EX_NODAL, fields);
    write_blocks();
    write_points();
    const std::vector<MidNode> mid_nodes = mid_nodes_of(mesh_, layout_);
    for (std::size_t k = 0; k < steps.size(); ++k) write_step(static_cast<int>(k + 1), steps[k], globals, mid_nodes);
    // ex_update would lose the cause of a failure.
    if (const int status = nc_sync(file_); status != NC_NOERR) throw Error(nc_strerror(status));
  }

 private:
  void define_header(const std::vector<std::vector<std::string>>& names) const {
    std::size_t longest = 32;
    for (const std::vector<std::string>& list : names) {
      for (const std::string& name : list) longest = std::max(longest, name.size());
    }
    write_provenance();
    reserve_header();
    check(ex_set_max_name_length(file_, static_cast<int>(longest)));
    std::int64_t elements = 0;
    for (const ExodusBlock& block : layout_.blocks) elements += block.elements;
    check(ex_put_init(file_, layout_.title.substr(0, MAX_LINE_LENGTH).c_str(), layout_.coordinates,
                      std::ssize(mesh_.points), elements, std::ssize(layout_.blocks), std::ssize(layout_.node_sets),
                      std::ssize(layout_.side_sets)));
  }

  /// netCDF would otherwise move the coordinates whenever a definition lengthens the header.
  void reserve_header() const {
    const std::size_t items = layout_.blocks.size() + layout_.side_sets.size() + layout_.node_sets.size();
    if (nc_redef(file_) == NC_NOERR) nc__enddef(file_, 3000 + 200 * items, 4, 0, 4);
  }

  void write_provenance() const {
    const std::time_t now = std::time(nullptr);
    std::tm local{};
    localtime_r(&now, &local);
    std::array<std::array<char, MAX_STR_LENGTH + 1>, 4> record{{{"Fluctus"}, {FLUCTUS_VERSION}}};
    std::strftime(record[2].data(), record[2].size(), "%Y-%m-%d", &local);
    std::strftime(record[3].data(), record[3].size(), "%H:%M:%S", &local);
    char* records[1][4] = {{record[0].data(), record[1].data(), record[2].data(), record[3].data()}};  // NOLINT
    check(ex_put_qa(file_, 1, records));
  }

  void write_names(ex_entity_type type, std::vector<std::string> names) const {
    check(ex_put_names(file_, type, pointers_to(names).data()));
  }

  void write_sets(ex_entity_type type, const std::vector<ExodusSet>& sets) const {
    if (sets.empty()) return;
    std::vector<ex_set> headers;
    headers.reserve(sets.size());
    for (const ExodusSet& set : sets)
      headers.push_back({set.id, type, std::ssize(set.entries), 0, nullptr, nullptr, nullptr});
    check(ex_put_sets(file_, headers.size(), headers.data()));
    for (const ExodusSet& set : sets) {
      if (!set.entries.empty()) check(ex_put_set(file_, type, set.id, set.entries.data(), set.sides.data()));
    }
    write_names(type, names_of(sets));
  }

  void define_variables(ex_entity_type type, std::vector<std::string>& names) const {
    if (names.empty()) return;
    const int count = static_cast<int>(names.size());
    check(ex_put_variable_param(file_, type, count));
    check(ex_put_variable_names(file_, type, count, pointers_to(names).data()));
  }

  void write_blocks() const {
    std::vector<std::int64_t> ids;
    std::vector<std::string> types;
    std::vector<std::int64_t> elements;
    std::vector<std::int64_t> nodes;
    for (const ExodusBlock& block : layout_.blocks) {
      ids.push_back(block.id);
      types.push_back(portable_type(block));
      elements.push_back(block.elements);
      nodes.push_back(block.nodes_per_element);
    }
    const std::vector<std::int64_t> attributes(ids.size());
    ex_set_int64_status(file_, EX_ALL_INT64_API);  // this one call cannot mix integer sizes
    check(ex_put_concat_elem_block(file_, ids.data(), pointers_to(types).data(), elements.data(), nodes.data(),
                                   attributes.data(), 0));
    ex_set_int64_status(file_, exodus_integers);
    if (!layout_.node_ids.empty()) check(ex_put_id_map(file_, EX_NODE_MAP, layout_.node_ids.data()));
    if (!layout_.element_ids.empty()) check(ex_put_id_map(file_, EX_ELEM_MAP, layout_.element_ids.data()));
    write_names(EX_ELEM_BLOCK, names_of(layout_.blocks));
    for (const ExodusBlock& block : layout_.blocks) {
      if (!block.nodes.empty())
        check(ex_put_conn(file_, EX_ELEM_BLOCK, block.id, block.nodes.data(), nullptr, nullptr));
    }
  }

  void write_points() const {
    std::vector<std::string> names{"x", "y", "z"};
    check(ex_put_coord_names(file_, pointers_to(names).data()));
    std::vector<double> values(mesh_.points.size());
    for (int d = 0; d < layout_.coordinates; ++d) {
      std::transform(mesh_.points.begin(), mesh_.points.end(), values.begin(),
                     [&](const Point& point) { return d < mesh_.dimension ? point[d] : layout_.flat_z; });
      std::array<const double*, 3> xyz{};
      xyz[d] = values.data();
      check(ex_put_coord(file_, xyz[0], xyz[1], xyz[2]));
    }
  }

  void write_step(int number, const Snapshot& step, const std::vector<std::string>& globals,
                  const std::vector<MidNode>& mid_nodes) const {
    check(ex_put_time(file_, number, &step.time));
    std::vector<double> values;
    values.reserve(globals.size());
    for (const std::string& name : globals) {
      values.push_back(name == "format_version" ? solution_format_version : step.global(name).value_or(0));
    }
    check(ex_put_glob_vars(file_, number, static_cast<int>(values.size()), values.data()));
    int variable = 0;
    for (const Field& field : step.fields) {
      if (!mid_nodes.empty()) values = field.values;
      for (const MidNode& mid : mid_nodes) {
        values[mid.node] = 0;
        for (int k = 0; k < mid.corner_count; ++k) values[mid.node] += mid.weights[k] * field.values[mid.corners[k]];
      }
      check(ex_put_var(file_, number, EX_NODAL, ++variable, 1, std::ssize(field.values),
                       mid_nodes.empty() ? field.values.data() : values.data()));
    }
  }

  ExodusHandle handle_;
  int file_;
  const Mesh& mesh_;
  const ExodusLayout& layout_;
};

}  // namespace

void write_exodus(const std::filesystem::path& path, const Mesh& mesh, std::span<const Snapshot> steps) {
  const ExodusLayout* kept = kept_layout(mesh);
  const ExodusLayout made = kept != nullptr ? ExodusLayout() : make_layout(mesh);
  ExodusWriter(path, mesh, kept != nullptr ? *kept : made).write(steps);
}

}  // namespace fluctus

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <set>

#include "base/files/text_file.hpp"
#include "fluctus/error.hpp"
#include "mesh/formats/exodus_handle.hpp"
#include "mesh/formats/exodus_layout.hpp"
#include "mesh/formats/netcdf_size.hpp"
#include "mesh/source.hpp"

namespace fluctus {
namespace {

[[noreturn]] void refuse_to_open(const std::filesystem::path& path, const std::string& cause) {
  throw InputError(fmt::format("{}: {}\nit may be cut short, damaged or of another kind: copy or export it again",
                               path.string(), cause));
}

const std::filesystem::path& checked_netcdf(const std::filesystem::path& path) {
  if (const double needed = announced_netcdf_size(path); needed > static_cast<double>(file_size(path))) {
    refuse_to_open(
        path, fmt::format("the file has {} bytes, but its header announces at least {:.0f}", file_size(path), needed));
  }
  int file = 0;
  // Exodus would print a misleading message of its own for a damaged netCDF-4 file.
  if (const int status = nc_open(canonical(path).c_str(), NC_NOWRITE, &file); status != NC_NOERR) {
    refuse_to_open(path, fmt::format("cannot open this as an Exodus file: {}", nc_strerror(status)));
  }
  nc_close(file);
  return path;
}

class ExodusReader {
 public:
  explicit ExodusReader(const std::filesystem::path& path)
      : handle_(checked_netcdf(path), EX_READ), file_(handle_.id()), size_(static_cast<double>(file_size(path))) {
    if (file_ < 0) refuse_to_open(path, "this is netCDF, but not Exodus: " + ExodusHandle::last_error());
    mesh_.label = path.string();
  }

  Solution read(bool with_fields, Notes& notes) {
    Snapshot last = read_globals();
    fill_mesh(mesh_, read_layout(), notes);
    if (with_fields) last.fields = read_fields(0, mesh_.points.size());
    return {std::move(mesh_), std::move(last)};
  }

  ExodusLayout read_header() {
    is_header_ = true;
    static_cast<void>(read_globals());
    return read_layout();
  }

  std::optional<Snapshot> read_step(std::int64_t nodes, std::int64_t first, const std::vector<Point>& points,
                                    int dimension) {
    if (read_header().header_nodes != nodes) return std::nullopt;
    std::vector<Point> own = read_exodus_points(file_, first, points.size());
    for (Point& point : own) point[2] = dimension == 2 ? 0 : point[2];
    if (own != points) return std::nullopt;
    Snapshot last = read_globals();
    last.fields = read_fields(first, points.size());
    return last;
  }

 private:
  ExodusLayout read_layout() {
    refuse_pieces();
    ExodusLayout layout;
    layout.title = netcdf_text(file_, NC_GLOBAL, "title");
    layout.origin = origin_of(mesh_.label);
    layout.has_element_variables = dimension("num_elem_var") > 0;
    layout.coordinates = static_cast<int>(count(EX_INQ_DIM));
    read_points(layout.coordinates);
    layout.coordinate_names =
        read_exodus_names(layout.coordinates, [&](char** list) { ex_get_coord_names(file_, list); });
    layout.blocks = read_blocks();
    layout.side_sets = read_sets(EX_SIDE_SET, count(EX_INQ_SIDE_SETS));
    read_boundary_types(layout.side_sets);
    layout.node_sets = read_sets(EX_NODE_SET, count(EX_INQ_NODE_SETS));
    layout.node_ids = read_id_map(EX_NODE_MAP, "node_num_map");
    layout.element_ids = read_id_map(EX_ELEM_MAP, "elem_num_map");
    if (is_header_) layout.header_nodes = count(EX_INQ_NODES);
    return layout;
  }

  void check(int status, std::string_view what) const {
    if (status < 0) refuse(mesh_, fmt::format("cannot read {}: {}", what, ExodusHandle::last_error()));
  }

  /// A header may announce a count for which the file has no array.
  [[nodiscard]] std::size_t checked(std::int64_t items) const {
    if (items < 0 || (!is_header_ && items > std::numeric_limits<Index>::max()) ||
        static_cast<double>(items) > best_compression * size_) {
      refuse(mesh_,
             fmt::format("the header announces {} items, which is more than the file or Fluctus can hold", items));
    }
    return items;
  }

  [[nodiscard]] std::size_t count(ex_inquiry what) const { return checked(ex_inquire_int(file_, what)); }

  [[nodiscard]] std::size_t dimension(const char* name) const { return netcdf_dimension(file_, name); }

  /// The library fills a caller's array with a whole variable, however long that is; so ask the variable first.
  void check_length(const std::string& variable, std::size_t expected) const {
    const std::optional<std::size_t> length = netcdf_length(file_, variable);
    if (length && (*length != expected || static_cast<double>(expected) > best_compression * size_)) {
      refuse(mesh_, fmt::format("the file is damaged: {} has {} entries where {} belong", variable, *length, expected));
    }
  }

  void refuse_pieces() const {
    const std::size_t pieces = dimension("num_processors");
    if (pieces <= 1 || dimension("num_procs_file") == pieces) return;
    refuse(mesh_, fmt::format("this is one of the {} pieces of a decomposed mesh\n"
                              "give the whole mesh, or join the pieces with SEACAS's epu; Fluctus partitions by itself",
                              pieces));
  }

  void read_points(int coordinates) {
    const std::size_t nodes = count(EX_INQ_NODES);
    if (coordinates < 2 || coordinates > 3 || nodes == 0) {
      refuse(mesh_, fmt::format("there are {} nodes with {} coordinates; a mesh needs 2 or 3", nodes, coordinates));
    }
    for (const char* variable : {"coordx", "coordy", "coordz"}) check_length(variable, nodes);
    if (is_header_) return;
    try {
      mesh_.points = read_exodus_points(file_, 0, nodes);
    } catch (const Error&) {
      check(-1, "the coordinates");
    }
  }

  template <class Item>
  std::vector<Item> read_ids_and_names(ex_entity_type type, std::size_t count, const std::string& prefix) const {
    if (count == 0) return {};
    check_length(prefix + "_prop1", count);
    check_length(prefix + "_status", count);
    std::vector<std::int64_t> ids(count);
    check(ex_get_ids(file_, type, ids.data()), "the ids of blocks or sets");
    const std::vector<std::string> names =
        read_exodus_names(count, [&](char** list) { ex_get_names(file_, type, list); });
    std::vector<Item> items(count);
    std::set<std::int64_t> seen;
    for (std::size_t k = 0; k < count; ++k) {
      if (!seen.insert(ids[k]).second) {
        refuse(mesh_, fmt::format("two {}s have the id {}\ngive each its own", ex_name_of_object(type), ids[k]));
      }
      items[k].id = ids[k];
      items[k].name = names[k];
    }
    return items;
  }

  [[nodiscard]] std::vector<ExodusBlock> read_blocks() const {
    auto blocks = read_ids_and_names<ExodusBlock>(EX_ELEM_BLOCK, count(EX_INQ_ELEM_BLK), "eb");
    for (std::size_t k = 0; k < blocks.size(); ++k) {
      ExodusBlock& block = blocks[k];
      ex_block header{};
      header.id = block.id;
      header.type = EX_ELEM_BLOCK;
      check(ex_get_block_param(file_, &header), fmt::format("block {}", block.id));
      block.type = header.topology;
      block.elements = static_cast<std::int64_t>(checked(header.num_entry));
      block.nodes_per_element = static_cast<std::int64_t>(checked(header.num_nodes_per_entry));
      if (block.elements == 0 || !kind_of(block)) continue;
      const std::string variable = fmt::format("connect{}", k + 1);
      check_length(variable, block.elements * block.nodes_per_element);
      const std::size_t length = netcdf_length(file_, variable).value_or(0);
      if (length == 0) refuse(mesh_, fmt::format("block {} has no list of nodes", block.id));
      if (is_header_) continue;
      block.nodes.resize(length);
      check(ex_get_conn(file_, EX_ELEM_BLOCK, block.id, block.nodes.data(), nullptr, nullptr),
            fmt::format("the nodes of block {}", block.id));
    }
    return blocks;
  }

  [[nodiscard]] std::vector<ExodusSet> read_sets(ex_entity_type type, std::size_t count) const {
    const bool sides = type == EX_SIDE_SET;
    auto sets = read_ids_and_names<ExodusSet>(type, count, sides ? "ss" : "ns");
    for (std::size_t k = 0; k < sets.size(); ++k) {
      ExodusSet& set = sets[k];
      const std::string what = fmt::format("{} {}", ex_name_of_object(type), set.id);
      int entries = 0;
      check(ex_get_set_param(file_, type, set.id, &entries, nullptr), what);
      if (entries == 0) continue;
      set.size = static_cast<std::int64_t>(checked(entries));
      check_length(fmt::format("{}{}", sides ? "elem_ss" : "node_ns", k + 1), entries);
      if (sides) check_length(fmt::format("side_ss{}", k + 1), entries);
      if (is_header_) continue;
      set.entries.resize(entries);
      if (sides) set.sides.resize(entries);
      check(ex_get_set(file_, type, set.id, set.entries.data(), set.sides.data()), what);
    }
    return sets;
  }

  void read_boundary_types(std::vector<ExodusSet>& sets) const {
    int id = 0;
    for (int k = 2; nc_inq_varid(file_, fmt::format("ss_prop{}", k).c_str(), &id) == NC_NOERR; ++k) {
      if (netcdf_text(file_, id, "name") != boundary_type_property) continue;
      check_length(fmt::format("ss_prop{}", k), sets.size());
      std::vector<int> codes(sets.size());
      nc_get_var_int(file_, id, codes.data());
      for (std::size_t s = 0; s < sets.size(); ++s) sets[s].boundary_type = codes[s];
    }
  }

  [[nodiscard]] std::vector<std::int64_t> read_id_map(ex_entity_type type, const std::string& variable) const {
    if (!netcdf_length(file_, variable)) return {};
    const std::size_t length = count(type == EX_NODE_MAP ? EX_INQ_NODES : EX_INQ_ELEM);
    check_length(variable, length);
    if (is_header_) return {};
    std::vector<std::int64_t> ids(length);
    check(ex_get_id_map(file_, type, ids.data()), variable);
    return ids;
  }

  [[nodiscard]] std::vector<std::string> variable_names(ex_entity_type type) const {
    int variables = 0;
    check(ex_get_variable_param(file_, type, &variables), "the list of variables");
    std::vector<std::string> names = read_exodus_names(
        checked(variables), [&](char** list) { ex_get_variable_names(file_, type, variables, list); });
    for (std::string& name : names) name = clean_name(name);
    return names;
  }

  [[nodiscard]] int last_step() const { return static_cast<int>(dimension("time_step")); }

  [[nodiscard]] Snapshot read_globals() const {
    Snapshot step;
    if (last_step() == 0) return step;
    ex_get_time(file_, last_step(), &step.time);
    const std::vector<std::string> names = variable_names(EX_GLOBAL);
    std::vector<double> values(names.size());
    if (names.empty()) return step;
    check(ex_get_glob_vars(file_, last_step(), static_cast<int>(names.size()), values.data()), "the global variables");
    for (std::size_t k = 0; k < names.size(); ++k) step.globals.push_back({names[k], values[k]});
    if (const double version = step.global("format_version").value_or(0); version > solution_format_version) {
      refuse(mesh_, fmt::format("this file has format_version {}, and this Fluctus reads up to {}\n"
                                "it was written by a newer release: upgrade Fluctus to use it",
                                version, solution_format_version));
    }
    return step;
  }

  [[nodiscard]] std::vector<Field> read_fields(std::int64_t first, std::size_t nodes) const {
    std::vector<Field> fields;
    if (last_step() == 0) return fields;
    for (const std::string& name : variable_names(EX_NODAL)) {
      fields.push_back({name, std::vector<double>(nodes)});
      check(ex_get_partial_var(file_, last_step(), EX_NODAL, static_cast<int>(fields.size()), 1, first + 1,
                               static_cast<std::int64_t>(nodes), fields.back().values.data()),
            fmt::format("the variable {}", excerpt(name)));
    }
    return fields;
  }

  ExodusHandle handle_;
  int file_;
  double size_;
  bool is_header_ = false;
  Mesh mesh_;
};

}  // namespace

Solution read_exodus(const std::filesystem::path& path, bool with_fields, Notes& notes) {
  return ExodusReader(path).read(with_fields, notes);
}

ExodusLayout read_exodus_header(const std::filesystem::path& path) { return ExodusReader(path).read_header(); }

std::optional<Snapshot> read_exodus_step(const std::filesystem::path& path, std::int64_t nodes, std::int64_t first,
                                         const std::vector<Point>& points, int dimension) {
  return ExodusReader(path).read_step(nodes, first, points, dimension);
}

}  // namespace fluctus

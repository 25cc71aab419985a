#include <algorithm>
#include <ctime>

#include "base/files/child_process.hpp"
#include "base/files/text_file.hpp"
#include "fluctus/error.hpp"
#include "mesh/formats/exodus_steps.hpp"

namespace fluctus {
namespace {

/// Classic netCDF, which most programs read, unless ids or arrays are too large for it.
int storage_for(const ExodusLayout& layout, const ExodusExtras* extras) {
  const auto wide = [](std::int64_t id) { return id != static_cast<std::int32_t>(id); };
  const auto wide_id = [&](const auto& items) {
    return std::any_of(items.begin(), items.end(), [&](const auto& item) { return wide(item.id); });
  };
  const auto wide_map = [&](const std::vector<std::int64_t>& ids) { return std::any_of(ids.begin(), ids.end(), wide); };
  const bool huge = layout.header_nodes > 400'000'000 ||
                    std::any_of(layout.blocks.begin(), layout.blocks.end(), [](const ExodusBlock& block) {
                      return block.elements * block.nodes_per_element > 400'000'000;
                    });
  std::int64_t elements = 0;
  for (const ExodusBlock& block : layout.blocks) elements += block.elements;
  if (wide(elements) || wide(layout.header_nodes.value_or(0))) return EX_NETCDF4 | EX_NOCLASSIC | EX_ALL_INT64_DB;
  if (huge || wide_id(layout.blocks) || wide_id(layout.side_sets) || wide_id(layout.node_sets) ||
      wide_map(layout.node_ids) || wide_map(layout.element_ids) || (extras != nullptr && extras->has_wide_integers())) {
    return EX_NETCDF4 | EX_NOCLASSIC | EX_MAPS_INT64_DB | EX_IDS_INT64_DB;
  }
  return EX_LARGE_MODEL;
}

/// meshio knows linear solids by one spelling only, and older ParaViews lack its own for hexes.
std::string portable_type(const ExodusBlock& block) {
  const std::optional<ElementKind> kind = kind_of(block);
  if (!kind || kind->corners != block.nodes_per_element) return block.type;
  if (kind->type == CellType::tet) return "TETRA";
  if (lower_case(block.type) == "hexahedron") return "HEX8";
  if (kind->type == CellType::pyramid) return "PYRAMID";
  return kind->type == CellType::wedge ? "WEDGE" : block.type;
}

class ExodusWriter {
 public:
  ExodusWriter(const std::filesystem::path& path, int storage, const Mesh& mesh, const ExodusLayout& layout,
               ExodusExtras* extras)
      : handle_(path, EX_CLOBBER | storage),
        file_(handle_.id()),
        mesh_(mesh),
        layout_(layout),
        extras_(extras),
        block_names_(distinct_block_names(layout, mesh.dimension)) {
    check_written(file_);
  }

  void write(const ExodusSteps& steps, const FieldPieces& pieces = {}) {
    define_header({steps.names(EX_GLOBAL), steps.names(EX_NODAL), block_names_, exodus_names_of(layout_.side_sets),
                   exodus_names_of(layout_.node_sets)});
    write_sets(EX_SIDE_SET, layout_.side_sets);
    write_sets(EX_NODE_SET, layout_.node_sets);
    steps.define(file_);
    write_blocks();
    if (extras_ != nullptr) extras_->copy_to(file_, steps.carries(), layout_.header_nodes.has_value());
    write_boundary_types();
    write_points();
    steps.write(file_, mesh_, layout_, pieces);
    check_netcdf(nc_sync(file_));  // ex_update would lose the cause of a failure
  }

 private:
  void define_header(const std::vector<std::vector<std::string>>& names) const {
    std::size_t longest = std::max<std::size_t>(32, extras_ != nullptr ? extras_->longest_name() : 0);
    for (const std::vector<std::string>& list : names) {
      for (const std::string& name : list) longest = std::max(longest, name.size());
    }
    write_provenance();
    reserve_header();
    check_written(ex_set_max_name_length(file_, static_cast<int>(std::min<std::size_t>(longest, longest_exodus_name))));
    std::int64_t elements = 0;
    for (const ExodusBlock& block : layout_.blocks) elements += block.elements;
    check_written(ex_put_init(file_, layout_.title.substr(0, MAX_LINE_LENGTH).c_str(), layout_.coordinates,
                              layout_.header_nodes.value_or(std::ssize(mesh_.points)), elements,
                              std::ssize(layout_.blocks), std::ssize(layout_.node_sets),
                              std::ssize(layout_.side_sets)));
  }

  /// netCDF would otherwise move the coordinates whenever a definition lengthens the header.
  void reserve_header() const {
    const std::size_t items = layout_.blocks.size() + layout_.side_sets.size() + layout_.node_sets.size() +
                              (extras_ != nullptr ? extras_->array_count() : 0);
    if (nc_redef(file_) == NC_NOERR) nc__enddef(file_, 3000 + 200 * items, 4, 0, 4);
  }

  void write_provenance() const {
    const std::time_t now = std::time(nullptr);
    std::tm local{};
    localtime_r(&now, &local);
    const auto formatted = [&](const char* format) {
      std::array<char, MAX_STR_LENGTH + 1> text{};
      std::strftime(text.data(), text.size(), format, &local);
      return std::string(text.data());
    };
    std::vector<std::string> fields = extras_ != nullptr ? extras_->qa_fields() : std::vector<std::string>();
    if (extras_ == nullptr && !layout_.origin.path.empty()) {
      fields = {"input changed during the run", "only its mesh is kept", "", ""};
    }
    fields.insert(fields.end(), {"Fluctus", FLUCTUS_VERSION, formatted("%Y-%m-%d"), formatted("%H:%M:%S")});
    std::vector<char*> pointers = pointers_to(fields);
    check_written(
        ex_put_qa(file_, static_cast<int>(fields.size() / 4), reinterpret_cast<char*(*)[4]>(pointers.data())));
  }

  void write_names(ex_entity_type type, std::vector<std::string> names) const {
    check_written(ex_put_names(file_, type, pointers_to(names).data()));
  }

  void write_sets(ex_entity_type type, const std::vector<ExodusSet>& sets) const {
    if (sets.empty()) return;
    std::vector<ex_set> headers;
    headers.reserve(sets.size());
    for (const ExodusSet& set : sets)
      headers.push_back(
          {set.id, type, layout_.header_nodes ? set.size : std::ssize(set.entries), 0, nullptr, nullptr, nullptr});
    check_written(ex_put_sets(file_, headers.size(), headers.data()));
    for (const ExodusSet& set : sets) {
      if (!set.entries.empty()) check_written(ex_put_set(file_, type, set.id, set.entries.data(), set.sides.data()));
    }
    write_names(type, exodus_names_of(sets));
  }

  void write_boundary_types() const {
    std::vector<std::int64_t> codes;
    for (const ExodusSet& set : layout_.side_sets) codes.push_back(set.boundary_type);
    if (std::all_of(codes.begin(), codes.end(), [](std::int64_t code) { return code == 0; })) return;
    check_written(ex_put_prop_array(file_, EX_SIDE_SET, boundary_type_property, codes.data()));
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
    check_written(ex_put_concat_elem_block(file_, ids.data(), pointers_to(types).data(), elements.data(), nodes.data(),
                                           attributes.data(), 0));
    ex_set_int64_status(file_, exodus_integers);
    if (!layout_.node_ids.empty()) check_written(ex_put_id_map(file_, EX_NODE_MAP, layout_.node_ids.data()));
    if (!layout_.element_ids.empty()) check_written(ex_put_id_map(file_, EX_ELEM_MAP, layout_.element_ids.data()));
    write_names(EX_ELEM_BLOCK, block_names_);
    for (const ExodusBlock& block : layout_.blocks) {
      if (!block.nodes.empty())
        check_written(ex_put_conn(file_, EX_ELEM_BLOCK, block.id, block.nodes.data(), nullptr, nullptr));
    }
  }

  void write_points() const {
    std::vector<std::string> names = layout_.coordinate_names;
    if (names.empty() || names[0].empty()) names = {"x", "y", "z"};
    check_written(ex_put_coord_names(file_, pointers_to(names).data()));
    if (!layout_.header_nodes) return write_points(0, mesh_.points, mesh_.dimension);
    const std::size_t nodes = *layout_.header_nodes;
    for (std::size_t first = 0; first < nodes; first += exodus_chunk)
      write_points(first, read_exodus_points(extras_->file(), first, std::min(exodus_chunk, nodes - first)), 3);
  }

  void write_points(std::int64_t first, const std::vector<Point>& points, int dimension) const {
    std::array<std::vector<double>, 3> xyz;
    for (std::size_t done = 0; done < points.size(); done += exodus_chunk) {
      const std::span chunk = std::span(points).subspan(done, std::min(exodus_chunk, points.size() - done));
      for (int d = 0; d < 3; ++d) {
        xyz[d].clear();
        for (const Point& point : chunk) xyz[d].push_back(d < dimension ? point[d] : layout_.flat_z);
      }
      check_written(ex_put_partial_coord(file_, first + static_cast<std::int64_t>(done) + 1, std::ssize(chunk),
                                         xyz[0].data(), xyz[1].data(), xyz[2].data()));
    }
  }

  ExodusHandle handle_;
  int file_;
  const Mesh& mesh_;
  const ExodusLayout& layout_;
  ExodusExtras* extras_;
  std::vector<std::string> block_names_;
};

void write_layout(const std::filesystem::path& path, const Mesh& mesh, const ExodusLayout& layout, ExodusExtras* extras,
                  const ExodusSteps& steps) {
  const int storage = storage_for(layout, extras);
  const auto write = [&] { ExodusWriter(path, storage, mesh, layout, extras).write(steps); };
  // HDF5 cannot close a file that it failed to write, and then crashes when the process ends.
  (storage & EX_NETCDF4) != 0 ? run_in_child_process(write) : write();
}

}  // namespace

void write_exodus(const std::filesystem::path& path, const Mesh& mesh, std::span<const Snapshot> steps) {
  const ExodusLayout* kept = kept_layout(mesh);
  const ExodusLayout made = kept != nullptr ? ExodusLayout() : make_layout(mesh);
  const std::unique_ptr<ExodusExtras> extras = kept != nullptr ? ExodusExtras::open(kept->origin) : nullptr;
  write_layout(path, mesh, kept != nullptr ? *kept : made, extras.get(), ExodusSteps(steps, extras.get()));
}

// In this process whatever the storage, since the pieces come from other ranks.
void write_exodus_in_pieces(const std::filesystem::path& path, const Mesh& skin, const ExodusLayout& header,
                            ExodusExtras& source, std::span<const Snapshot> steps, const FieldPieces& pieces) {
  ExodusWriter(path, storage_for(header, &source), skin, header, &source).write(ExodusSteps(steps, &source), pieces);
}

void copy_exodus(const std::filesystem::path& path, const Mesh& mesh, const ExodusLayout& layout) {
  const std::unique_ptr<ExodusExtras> extras = ExodusExtras::open(layout.origin);
  if (!extras) throw Error(mesh.label + " changed while it was read");
  write_layout(path, mesh, layout, extras.get(), ExodusSteps(*extras));
}

}  // namespace fluctus

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <set>

#include "base/files/text_file.hpp"
#include "mesh/formats/exodus_layout.hpp"
#include "mesh/sides.hpp"
#include "mesh/source.hpp"

namespace fluctus {
namespace {

/// Keeps each id that is positive and new, or that stands in for a name; gives the others the least free ones.
template <class Item>
void make_ids_distinct(std::vector<Item>& items, bool ids_are_labels) {
  std::set<std::int64_t> taken;
  std::vector<bool> settled(items.size());
  for (std::size_t k = 0; k < items.size(); ++k) {
    settled[k] = ids_are_labels && items[k].name.empty() && taken.insert(items[k].id).second;
  }
  for (std::size_t k = 0; k < items.size(); ++k) {
    settled[k] = settled[k] || (items[k].id > 0 && taken.insert(items[k].id).second);
  }
  std::int64_t next = 1;
  for (std::size_t k = 0; k < items.size(); ++k) {
    if (settled[k]) continue;
    while (taken.contains(next)) ++next;
    items[k].id = next++;
  }
}

int boundary_type_code(const Mesh& mesh, const Boundary& boundary) {
  if (!mesh.source || !mesh.source->boundary_types.contains(label_of(boundary))) return 0;
  const auto* type = std::find(exodus_boundary_types.begin(), exodus_boundary_types.end(),
                               mesh.source->boundary_types.at(label_of(boundary)));
  return type == exodus_boundary_types.end() ? 0 : static_cast<int>(type - exodus_boundary_types.begin());
}

/// As SEACAS's reader, IOSS, sees a name. It calls what has none "block_7", "surface_7" or "nodelist_7".
template <class Item>
std::string ioss_name(const Item& item, const std::string& name, std::string_view kind) {
  std::string seen = lower_case(trim(name));
  std::replace(seen.begin(), seen.end(), ' ', '_');
  return seen.empty() ? fmt::format("{}_{}", kind, item.id) : seen;
}

std::vector<ExodusSet> side_sets_of(const Mesh& mesh) {
  NodeMarks marks(mesh.points.size());
  mark_boundary_sets(mesh, marks);
  const std::vector<CellSide> sides = sides_at(mesh, marks);
  std::vector<ExodusSet> sets;
  std::set<std::string> seen_names;
  for (const Boundary& boundary : mesh.boundaries) {
    ExodusSet set{boundary.id, boundary.name, {}, {}, boundary_type_code(mesh, boundary)};
    for (int number = 2; !seen_names.insert(ioss_name(set, set.name, "surface")).second; ++number) {
      set.name = fmt::format("{}_{}", label_of(boundary), number);
    }
    for (const Face& face : boundary.faces) {
      const std::span<const CellSide> found = find_sides(sides, face);
      if (found.empty()) refuse(mesh, "boundary \"" + label_of(boundary) + "\" has a face that is no side of a cell");
      set.entries.push_back(found[0].cell + 1);
      set.sides.push_back(found[0].side + 1);
    }
    sets.push_back(std::move(set));
  }
  return sets;
}

void keep_ids(const Mesh& mesh, const MeshSource& source, ExodusLayout& layout) {
  if (source.node_ids.size() == mesh.points.size()) layout.node_ids = source.node_ids;
  const auto fits = [](const Block& block, const std::vector<std::int64_t>& ids) {
    return cell_count(block) == std::ssize(ids);
  };
  if (!std::equal(mesh.blocks.begin(), mesh.blocks.end(), source.cell_ids.begin(), source.cell_ids.end(), fits)) return;
  for (const std::vector<std::int64_t>& ids : source.cell_ids) {
    layout.element_ids.insert(layout.element_ids.end(), ids.begin(), ids.end());
  }
}

}  // namespace

std::uint64_t fingerprint_of(const Mesh& mesh, std::size_t boundary_count) {
  std::uint64_t hash = mesh.points.size();
  const auto add = [&](const auto& items) {
    const std::string_view bytes(reinterpret_cast<const char*>(items.data()), items.size() * sizeof items[0]);
    hash = hash * 1000003 + std::hash<std::string_view>()(bytes);
  };
  for (const Block& block : mesh.blocks) {
    add(block.nodes);
    add(block.name + std::to_string(block.id));
  }
  for (std::size_t b = 0; b < std::min(boundary_count, mesh.boundaries.size()); ++b) {
    add(mesh.boundaries[b].faces);
    add(label_of(mesh.boundaries[b]));
  }
  return hash;
}

std::vector<std::string> distinct_block_names(const ExodusLayout& layout, int dimension) {
  const auto holds_cells = [&](const ExodusBlock& block) {
    return kind_of(block).value_or(ElementKind{}).dimension == dimension;
  };
  std::multiset<std::string> taken;
  for (const ExodusSet& set : layout.side_sets) taken.insert(ioss_name(set, set.name, "surface"));
  for (const ExodusSet& set : layout.node_sets) taken.insert(ioss_name(set, set.name, "nodelist"));
  for (const ExodusBlock& block : layout.blocks) taken.insert(ioss_name(block, block.name, "block"));
  std::vector<std::string> names;
  for (const ExodusBlock& block : layout.blocks) {
    std::string& name = names.emplace_back(block.name);
    if (name.empty() || !holds_cells(block) || taken.count(ioss_name(block, name, "block")) == 1) continue;
    const std::string_view cells = shape_of(kind_of(block)->type.value_or(CellType::tri)).name;
    for (int number = 1; taken.contains(ioss_name(block, name, "block")); ++number) {
      name = fmt::format("{}_{}{}", block.name.substr(0, 230), cells, number == 1 ? "" : fmt::format("_{}", number));
    }
    taken.insert(ioss_name(block, name, "block"));
  }
  return names;
}

const ExodusLayout* kept_layout(const Mesh& mesh) {
  const ExodusLayout* layout = mesh.source ? mesh.source->exodus.get() : nullptr;
  return layout != nullptr && layout->fingerprint == fingerprint_of(mesh, layout->boundary_count) ? layout : nullptr;
}

ExodusLayout make_layout(const Mesh& mesh) {
  // The spellings that every reader knows.
  constexpr std::array<const char*, cell_type_count> type_names{"TRI3", "QUAD4", "TETRA", "PYRAMID", "WEDGE", "HEX8"};
  ExodusLayout layout;
  layout.title = std::filesystem::path(mesh.label).filename().string();
  layout.coordinates = mesh.dimension;
  for (const Block& block : mesh.blocks) {
    layout.blocks.push_back({block.id, block.name, type_names[static_cast<std::size_t>(block.type)], cell_count(block),
                             shape_of(block.type).nodes, block.nodes});
    for (Index& node : layout.blocks.back().nodes) ++node;
  }
  layout.side_sets = side_sets_of(mesh);
  make_ids_distinct(layout.blocks, false);
  make_ids_distinct(layout.side_sets, true);
  if (mesh.source) keep_ids(mesh, *mesh.source, layout);
  return layout;
}

}  // namespace fluctus

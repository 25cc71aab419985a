#include <cgnslib.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/files/text_file.hpp"
#include "mesh/formats/cgns_zone.hpp"
#include "mesh/formats/exodus_layout.hpp"

namespace fluctus {
namespace {

struct Kind {
  ElementKind shape;
  int nodes = 0;
};

/// Version 3.0 alone had PYRA_13 in the middle of the list of types.
std::int64_t modern_code(std::int64_t code, const CgnsDialect& dialect) {
  if (std::floor(dialect.version * 10 + 0.01) != 30 || code <= PYRA_5 || code >= NGON_n) return code;
  return code == PYRA_14 ? std::int64_t{PYRA_13} : code - 1;
}

/// CGNS's names, such as TETRA_10 and PENTA_6, and its order of corners, are among those of Exodus.
Kind kind_for(std::int64_t code, const CgnsNode& section) {
  if (code == NGON_n || code == NFACE_n) {
    section.fail("the cells are stored as polyhedra\nexport them as tets, pyramids, wedges and hexes");
  }
  int nodes = 0;
  if (code >= NODE && code < NofValidElementTypes && cg_npe(static_cast<ElementType_t>(code), &nodes) == CG_OK) {
    const std::optional<ElementKind> kind = kind_of({0, "", ElementTypeName[code], 0, nodes, {}});
    if (kind && nodes > 0) return {*kind, nodes};
  }
  section.fail(fmt::format("there are elements of type {}, which Fluctus cannot use", code));
}

/// Writers call a section that the user left unnamed "TriElements", "Elem_BAR_2" or "QUAD_4".
bool only_names_elements(const std::string& name) {
  std::string rest = lower_case(name);
  for (const std::string_view word : {"elements", "element", "elem", "section", "grid", "boundary", "faces", "shells",
                                      "mixed", "bar", "tri", "quad"}) {
    if (const std::size_t at = rest.find(word); at != std::string::npos) rest.erase(at, word.size());
  }
  return rest.find_first_not_of("_- 0123456789") == std::string::npos && rest.size() < name.size();
}

}  // namespace

void read_section(const CgnsNode& section, const CgnsDialect& dialect, CgnsZone& zone, BlockGrid& grid) {
  Mesh& mesh = grid.mesh;
  const std::int64_t section_code = modern_code(section.integers(1)[0], dialect);
  std::map<std::int64_t, Kind> kinds;
  if (section_code != MIXED) kinds[section_code] = kind_for(section_code, section);
  const std::vector<std::int64_t> range = section.required("ElementRange").integers(2);
  if (range[1] < range[0]) return;
  // Mixed elements each start with their type, so the offsets of newer files are not needed.
  const std::vector<std::int64_t> data = section.required("ElementConnectivity").integers();
  std::map<CellType, std::vector<Index>> cells;
  Boundary boundary{section.name(), {}};
  std::size_t at = 0;
  for (std::int64_t element = range[0]; element <= range[1] && element < INT64_MAX; ++element) {
    const auto need = [&](std::size_t count) {
      if (at + count > data.size()) section.fail(fmt::format("the list of nodes ends before element {}", element));
    };
    need(1);
    const std::int64_t code = section_code == MIXED ? modern_code(data[at++], dialect) : section_code;
    if (!kinds.contains(code)) kinds[code] = kind_for(code, section);
    const Kind& kind = kinds[code];
    need(kind.nodes);
    std::array<Index, max_cell_nodes> corners{-1, -1, -1, -1};
    for (int k = 0; k < kind.shape.corners; ++k) {
      const std::int64_t node = data[at + k];
      if (node < 1 || node > zone.block.size[0]) {
        section.fail(
            fmt::format("element {} names node {}, but its zone has {} nodes", element, node, zone.block.size[0]));
      }
      corners[k] = zone.block.first_node + static_cast<Index>(node) - 1;
    }
    at += kind.nodes;
    if (kind.shape.dimension == mesh.dimension && kind.shape.type) {
      std::vector<Index>& nodes = cells[*kind.shape.type];
      nodes.insert(nodes.end(), corners.begin(), corners.begin() + kind.shape.corners);
      zone.higher_order |= kind.nodes > kind.shape.corners;
    } else if (kind.shape.dimension == mesh.dimension - 1) {
      boundary.faces.push_back(zone.faces[element] = {{corners[0], corners[1], corners[2], corners[3]}});
    } else if (kind.shape.dimension > mesh.dimension) {
      section.fail(fmt::format("element {} is a solid, but the base is 2D", element));
    }
  }
  const bool names_a_boundary = cells.empty() && !only_names_elements(section.name());
  if (!boundary.faces.empty()) (names_a_boundary ? grid.sections : grid.fallbacks).push_back(std::move(boundary));
  for (auto& [type, nodes] : cells) {
    mesh.blocks.push_back({type, std::move(nodes), std::ssize(mesh.blocks) + 1, section.name()});
  }
}

}  // namespace fluctus

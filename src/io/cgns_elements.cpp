#include "io/cgns_elements.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/exodus_layout.hpp"
#include "io/text_file.hpp"
#include "mesh/source.hpp"

namespace fluctus {
namespace {

struct Kind {
  ElementKind shape;
  int nodes = 0;
};

/// CGNS's names, such as TETRA_10 and PENTA_6, and its order of corners, are among those of Exodus.
Kind kind_for(cgsize_t code, const CgnsSection& section, const Mesh& mesh) {
  int nodes = 0;
  if (code >= NODE && code < NofValidElementTypes && cg_npe(static_cast<ElementType_t>(code), &nodes) == CG_OK) {
    const std::optional<ElementKind> kind = kind_of({0, "", ElementTypeName[code], 0, nodes, {}});
    if (kind && nodes > 0) return {*kind, nodes};
  }
  refuse(mesh,
         fmt::format("section {} has elements of type {}, which Fluctus cannot use", excerpt(section.name), code));
}

}  // namespace

std::vector<Face> CgnsFaces::select(const std::vector<cgsize_t>& elements, bool is_range) const {
  std::vector<Face> faces;
  const auto add = [&](cgsize_t first, cgsize_t last) {
    for (auto at = by_element.lower_bound(first); at != by_element.end() && at->first <= last; ++at)
      faces.push_back(at->second);
  };
  if (is_range) {
    add(elements[0], elements[1]);
  } else {
    for (const cgsize_t element : elements) add(element, element);
  }
  return faces;
}

bool add_section(const CgnsSection& section, const GridBlock& zone, BlockGrid& grid, CgnsFaces& faces) {
  Mesh& mesh = grid.mesh;
  std::map<cgsize_t, Kind> kinds;
  std::map<CellType, std::vector<Index>> cells;
  Boundary boundary{section.name, {}};
  bool higher_order = false;
  std::int64_t element = section.first;
  for (std::size_t at = 0; at < section.data.size(); ++element) {
    const cgsize_t code = section.type == MIXED ? section.data[at++] : cgsize_t{section.type};
    if (!kinds.contains(code)) kinds[code] = kind_for(code, section, mesh);
    const Kind& kind = kinds[code];
    std::array<Index, max_cell_nodes> corners{-1, -1, -1, -1};
    for (int k = 0; k < kind.shape.corners; ++k) {
      const cgsize_t node = at + k < section.data.size() ? section.data[at + k] : 0;
      if (node < 1 || node > zone.size[0]) {
        refuse(mesh, fmt::format("element {} names node {}, but its zone has {} nodes", element, node, zone.size[0]));
      }
      corners[k] = zone.first_node + static_cast<Index>(node) - 1;
    }
    at += kind.nodes;
    if (kind.shape.dimension == mesh.dimension && kind.shape.type) {
      std::vector<Index>& nodes = cells[*kind.shape.type];
      nodes.insert(nodes.end(), corners.begin(), corners.begin() + kind.shape.corners);
      higher_order |= kind.nodes > kind.shape.corners;
    } else if (kind.shape.dimension == mesh.dimension - 1) {
      boundary.faces.push_back(faces.by_element[element] = {{corners[0], corners[1], corners[2], corners[3]}});
    }
  }
  for (auto& [type, nodes] : cells)
    mesh.blocks.push_back({type, std::move(nodes), std::ssize(mesh.blocks) + 1, section.name});
  if (!boundary.faces.empty()) grid.fallbacks.push_back(std::move(boundary));
  return higher_order;
}

}  // namespace fluctus

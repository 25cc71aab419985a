#include "io/gmsh_content.hpp"

#include <algorithm>
#include <numeric>

#include "mesh/boundary_sets.hpp"
#include "mesh/prepare.hpp"
#include "mesh/source.hpp"

namespace fluctus {
namespace {

/// Gmsh writes a cell once for each physical group that it is in, and format 2 numbers the copies apart.
void drop_repeated_cells(std::map<GmshGroup, GmshElements>& groups, int dimension, std::size_t node_count) {
  // Copies have the same nodes in the same order, so only cells with the same first node need comparing.
  struct Seen {
    std::array<Index, max_cell_nodes> nodes;
    Index previous;
  };
  std::vector<Seen> seen;
  std::vector<Index> latest(node_count, -1);
  for (auto& [group, elements] : groups) {
    if (group.dimension != dimension) continue;
    const std::size_t size = shape_of(group.cell).nodes;
    GmshElements kept;
    for (std::size_t cell = 0; cell < elements.tags.size(); ++cell) {
      Seen entry{{}, latest[elements.corners[cell * size]]};
      entry.nodes.fill(-1);
      std::copy_n(&elements.corners[cell * size], size, entry.nodes.begin());
      Index other = entry.previous;
      while (other >= 0 && seen[other].nodes != entry.nodes) other = seen[other].previous;
      if (other >= 0) continue;
      latest[entry.nodes[0]] = static_cast<Index>(seen.size());
      seen.push_back(entry);
      kept.corners.insert(kept.corners.end(), entry.nodes.begin(), entry.nodes.begin() + size);
      kept.tags.push_back(elements.tags[cell]);
    }
    elements = std::move(kept);
  }
}

Boundary boundary_of(const GmshGroup& group, const GmshElements& elements, std::string name) {
  const std::size_t size = group.dimension == 1 ? 2 : shape_of(group.cell).nodes;
  Boundary boundary{std::move(name), std::vector<Face>(elements.tags.size()), group.tag};
  for (std::size_t k = 0; k < boundary.faces.size(); ++k) {
    std::copy_n(&elements.corners[k * size], size, boundary.faces[k].nodes.begin());
  }
  return boundary;
}

bool counts_from_one(const std::vector<std::int64_t>& tags) {
  std::int64_t next = 1;
  return std::all_of(tags.begin(), tags.end(), [&](std::int64_t tag) { return tag == next++; });
}

}  // namespace

std::optional<GmshElementType> gmsh_element_type(std::int64_t code) {
  struct Family {
    GmshElementType linear;
    std::vector<std::pair<int, int>> nodes_by_code;
  };
  // clang-format off
  static const std::vector<Family> families{
      {{2, CellType::tri, 3}, {{2, 3}, {9, 6}, {20, 9}, {21, 10}, {22, 12}, {23, 15}, {24, 15}, {25, 21}}},
      {{3, CellType::tet, 4}, {{4, 4}, {11, 10}, {29, 20}, {30, 35}, {31, 56}, {32, 22}, {33, 28}, {137, 16}}},
      {{2, CellType::quad, 4}, {{3, 4}, {10, 9}, {16, 8}, {36, 16}, {37, 25}, {38, 36}, {39, 12}, {40, 16}, {41, 20}}},
      {{3, CellType::hex, 8}, {{5, 8}, {12, 27}, {17, 20}, {92, 64}, {93, 125}, {94, 216}, {99, 32}, {100, 44}}},
      {{3, CellType::wedge, 6}, {{6, 6}, {13, 18}, {18, 15}, {90, 40}, {91, 75}, {106, 126}, {111, 24}, {112, 33}}},
      {{3, CellType::pyramid, 5}, {{7, 5}, {14, 14}, {19, 13}, {118, 30}, {119, 55}, {120, 91}, {125, 21}, {126, 29}}},
      {{1, CellType::tri, 2}, {{1, 2}, {8, 3}, {26, 4}, {27, 5}, {28, 6}}},
      {{0, CellType::tri, 1}, {{15, 1}}}};
  // clang-format on
  for (const Family& family : families) {
    for (const std::pair<int, int>& member : family.nodes_by_code) {
      if (member.first != code) continue;
      GmshElementType type = family.linear;
      type.nodes = member.second;
      return type;
    }
  }
  return std::nullopt;
}

Mesh make_mesh(GmshContent content, const std::string& label, Notes& notes) {
  Mesh mesh;
  mesh.label = label;
  mesh.dimension = content.groups.empty() ? 0 : content.groups.rbegin()->first.dimension;
  if (mesh.dimension < 2) {
    refuse(mesh,
           "there are no 2D or 3D cells\nGmsh saves only what is in a physical group: add a Physical Surface or "
           "Volume for the fluid, and mesh with -2 or -3");
  }
  const auto source = std::make_shared<MeshSource>();
  if (!counts_from_one(content.node_tags)) source->node_ids = std::move(content.node_tags);
  mesh.points = std::move(content.points);
  std::size_t cell_groups = 0;
  for (const auto& [group, elements] : content.groups)
    cell_groups += group.dimension == mesh.dimension && !group.ungrouped;
  if (cell_groups > 1) drop_repeated_cells(content.groups, mesh.dimension, mesh.points.size());
  std::vector<Boundary> entities;
  for (auto& [group, elements] : content.groups) {
    const std::string name = group.ungrouped ? "" : content.names[{group.dimension, group.tag}];
    if (group.dimension == mesh.dimension && !elements.tags.empty()) {
      mesh.blocks.push_back({group.cell, std::move(elements.corners), group.tag, name});
      source->cell_ids.push_back(std::move(elements.tags));
    } else if (group.dimension == mesh.dimension - 1) {
      (group.ungrouped ? entities : mesh.boundaries).push_back(boundary_of(group, elements, name));
    }
  }
  mesh.source = source;
  if (content.higher_order) notes.emplace_back(corners_only_note);
  prepare_mesh(mesh, notes);
  if (mesh.boundaries.empty() && !entities.empty()) {
    notes.emplace_back("no physical group names a boundary; the numbers of Gmsh's curves or surfaces stand in");
    add_fallback_boundaries(mesh, entities);
  }
  return mesh;
}

}  // namespace fluctus

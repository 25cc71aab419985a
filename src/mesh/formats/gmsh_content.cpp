#include "mesh/formats/gmsh_content.hpp"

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

/// Format 2 does not count the partitions, so its first piece is known by the open cut alone.
void refuse_piece(const Mesh& mesh, const GmshPartitions& partitions) {
  const std::set<std::int64_t>& present = partitions.present[mesh.dimension];
  if (present.empty() || partitions.count == 1) return;
  const bool alone = present.size() == 1;
  const bool lacks_others =
      present != partitions.mentioned || (alone && (partitions.count > 1 || *present.begin() > 1));
  if (!lacks_others && !(alone && !unassigned_faces(mesh).empty())) return;
  refuse(mesh,
         "this is one piece of a partitioned mesh\n"
         "save the whole mesh, without -part_split; Fluctus partitions by itself");
}

bool counts_from_one(const std::vector<std::int64_t>& tags) {
  std::int64_t next = 1;
  return std::all_of(tags.begin(), tags.end(), [&](std::int64_t tag) { return tag == next++; });
}

}  // namespace

std::optional<GmshElementType> gmsh_element_type(std::int64_t code) {
  /// Types with consecutive codes, and their numbers of nodes.
  struct Run {
    int first_code;
    std::vector<int> nodes;
  };
  struct Family {
    GmshElementType linear;
    std::vector<Run> runs;
  };
  // clang-format off
  static const std::vector<Family> families{
      {{0, CellType::tri, 1}, {{15, {1}}}},
      {{1, CellType::tri, 2}, {{1, {2}}, {8, {3}}, {26, {4, 5, 6}}, {62, {7, 8, 9, 10, 11}}}},
      {{2, CellType::tri, 3}, {{2, {3}}, {9, {6}}, {20, {9, 10, 12, 15, 15, 21}}, {42, {28, 36, 45, 55, 66}},
                               {52, {18, 21, 24, 27, 30}}}},
      {{2, CellType::quad, 4}, {{3, {4}}, {10, {9}}, {16, {8}}, {36, {16, 25, 36, 12, 16, 20}},
                                {47, {49, 64, 81, 100, 121}}, {57, {24, 28, 32, 36, 40}}}},
      {{3, CellType::tet, 4}, {{4, {4}}, {11, {10}}, {29, {20, 35, 56, 22, 28}}, {71, {84, 120, 165, 220, 286}},
                               {79, {34, 40, 46, 52, 58}}, {137, {16}}}},
      {{3, CellType::hex, 8}, {{5, {8}}, {12, {27}}, {17, {20}}, {92, {64, 125, 216, 343, 512, 729, 1000}},
                               {99, {32, 44, 56, 68, 80, 92, 104}}}},
      {{3, CellType::wedge, 6}, {{6, {6}}, {13, {18}}, {18, {15}}, {90, {40, 75}}, {106, {126, 196, 288, 405, 550}},
                                 {111, {24, 33, 42, 51, 60, 69, 78}}}},
      {{3, CellType::pyramid, 5}, {{7, {5}}, {14, {14}}, {19, {13}}, {118, {30, 55, 91, 140, 204, 285, 385}},
                                   {125, {21, 29, 37, 45, 53, 61, 69}}}}};
  // clang-format on
  for (const Family& family : families) {
    for (const Run& run : family.runs) {
      if (code < run.first_code || code >= run.first_code + std::ssize(run.nodes)) continue;
      GmshElementType type = family.linear;
      type.nodes = run.nodes[code - run.first_code];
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
  refuse_piece(mesh, content.partitions);
  if (mesh.boundaries.empty() && !entities.empty()) {
    notes.emplace_back("no physical group names a boundary; the numbers of Gmsh's curves or surfaces stand in");
    add_fallback_boundaries(mesh, entities);
  }
  return mesh;
}

}  // namespace fluctus

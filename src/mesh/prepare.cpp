#include "mesh/prepare.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "base/parallel/set_up_loops.hpp"
#include "mesh/boundary_sets.hpp"
#include "mesh/cell_geometry.hpp"
#include "mesh/collapse.hpp"
#include "mesh/sides.hpp"
#include "mesh/source.hpp"

namespace fluctus {
namespace {

constexpr std::size_t most_items = std::numeric_limits<Index>::max();
/// Volumes, and products of them, must not overflow.
constexpr double largest_coordinate = 1e30;

void check_points(const Mesh& mesh) {
  if (mesh.dimension != 2 && mesh.dimension != 3) {
    refuse(mesh, fmt::format("the dimension is {}; it must be 2 or 3", mesh.dimension));
  }
  if (mesh.points.size() > most_items) refuse(mesh, fmt::format("there are more than {} nodes", most_items));
  for (std::size_t node = 0; node < mesh.points.size(); ++node) {
    const Point& point = mesh.points[node];
    if (std::abs(point[0]) + std::abs(point[1]) + std::abs(point[2]) <= largest_coordinate) continue;
    refuse(mesh, fmt::format("node {} is at {}; coordinates must be finite and below {}",
                             node_number(mesh, static_cast<Index>(node)),
                             describe_point(point, point[2] == 0 ? mesh.dimension : 3), largest_coordinate));
  }
}

void check_node_numbers(const Mesh& mesh, std::span<const Index> nodes, const std::string& user) {
  const auto count = static_cast<Index>(mesh.points.size());
  const auto stray = std::find_if(nodes.begin(), nodes.end(), [&](Index node) { return node < 0 || node >= count; });
  if (stray == nodes.end()) return;
  refuse(mesh, fmt::format("{} names node {}, but there are {} nodes", user, node_number(mesh, *stray), count));
}

void check_blocks(const Mesh& mesh) {
  std::size_t cells = 0;
  for (const Block& block : mesh.blocks) {
    const CellShape& shape = shape_of(block.type);
    if (block.nodes.empty()) continue;
    if (shape.dimension != mesh.dimension)
      refuse(mesh, fmt::format("a {}D mesh has {} cells", mesh.dimension, shape.name));
    if (block.nodes.size() % shape.nodes != 0) {
      refuse(mesh, fmt::format("a block of {} cells lists {} nodes, which is no multiple of {}", shape.name,
                               block.nodes.size(), shape.nodes));
    }
    check_node_numbers(mesh, block.nodes, fmt::format("a {} cell", shape.name));
    cells += block.nodes.size() / shape.nodes;
  }
  if (cells == 0) refuse(mesh, fmt::format("there are no {}D cells", mesh.dimension));
  if (cells > most_items) refuse(mesh, fmt::format("there are more than {} cells", most_items));
}

void check_faces(const Mesh& mesh) {
  for (const Boundary& boundary : mesh.boundaries) {
    const std::string user = fmt::format("boundary \"{}\"", label_of(boundary));
    for (const Face& face : boundary.faces) {
      if ((face.size() == 2) != (mesh.dimension == 2)) {
        refuse(mesh, fmt::format("{} has a face of {} nodes in a {}D mesh", user, face.size(), mesh.dimension));
      }
      check_node_numbers(mesh, std::span(face.nodes).first(face.size()), user);
    }
  }
}

/// Drops those that collapse to a line or a point.
void simplify_collapsed_faces(Mesh& mesh) {
  for (Boundary& boundary : mesh.boundaries) {
    for (Face& face : boundary.faces) face = without_repeats(face);
    std::erase_if(boundary.faces, [&](const Face& face) { return face.nodes[mesh.dimension - 1] < 0; });
  }
}

/// Moves a 2D mesh that lies in any plane of constant x, y or z to z = 0.
void flatten(Mesh& mesh, std::vector<std::string>& notes) {
  if (std::all_of(mesh.points.begin(), mesh.points.end(), [](const Point& point) { return point[2] == 0; })) return;
  const Point extent = bounding_box(mesh).extent();
  int across = 2;
  while (across >= 0 && extent[across] > 1e-7 * norm(extent)) --across;
  if (across < 0) {
    refuse(mesh,
           "this is a surface mesh: its triangles and quads do not lie in a plane of constant x, y or z, and it has no "
           "volume cells\nmesh the fluid around the surface, and export the volume cells too");
  }
  const int first = across == 0 ? 1 : 0;
  const int second = across == 2 ? 1 : 2;
  for (Point& point : mesh.points) point = {point[first], point[second], 0};
  if (across != 2) {
    notes.push_back(fmt::format("the mesh is flat; its {} and {} are taken as x and y", "xyz"[first], "xyz"[second]));
  }
}

/// What rounding alone could make of the volume of a flat cell.
double volume_noise(const CellPoints& cell, const CellShape& shape) {
  Point reach{};
  for (int k = 1; k < shape.nodes; ++k) {
    for (int d = 0; d < 3; ++d) reach[d] = std::max(reach[d], std::abs(cell[k][d] - cell[0][d]));
  }
  return 1e-15 * reach[0] * reach[1] * (shape.dimension == 2 ? 1 : reach[2]);
}

/// Returns whether the cell has a concave corner.
bool orient_cell(const Mesh& mesh, CellType type, Index* nodes) {
  const CellShape& shape = shape_of(type);
  const std::span<const Corner> corners = corners_of(type);
  CellPoints cell;
  gather(mesh.points, nodes, shape.nodes, cell);
  const double volume = cell_volume(type, cell);
  const auto bent = [&](const Corner& corner) { return corner_jacobian(cell, corner, shape.dimension) * volume < 0; };
  const bool simplex = shape.nodes == shape.dimension + 1;
  const std::size_t bent_corners = simplex ? 0 : std::count_if(corners.begin(), corners.end(), bent);
  const bool flat = std::abs(volume) <= volume_noise(cell, shape);
  if (flat || 2 * bent_corners >= corners.size()) {
    refuse(mesh, fmt::format("the {} with {} is {}\nmend the mesh there, or check the order of the cell's nodes",
                             shape.name, describe_nodes(mesh, nodes, shape.nodes),
                             flat ? "degenerate: it has no volume" : "tangled: it crosses itself"));
  }
  if (volume < 0) mirror_cell(type, nodes);
  return bent_corners > 0;
}

void orient_cells(Mesh& mesh, CellRepairs& repairs) {
  for (Block& block : mesh.blocks) {
    const int size = shape_of(block.type).nodes;
    const std::vector<std::size_t> concave = items_where(
        cell_count(block), [&](std::size_t cell) { return orient_cell(mesh, block.type, &block.nodes[cell * size]); });
    if (repairs.concave == 0 && !concave.empty())
      repairs.first_concave = centre_of(mesh.points, &block.nodes[concave[0] * size], size);
    repairs.concave += concave.size();
  }
}

void tell(const CellRepairs& repairs, int dimension, std::vector<std::string>& notes) {
  if (repairs.collapsed > 0) {
    notes.push_back(fmt::format("{} cells with repeated nodes are taken as simpler cells", repairs.collapsed));
    if (repairs.split > 0) notes.back() += fmt::format(", {} of them split about a new node", repairs.split);
  }
  if (repairs.concave > 0) {
    notes.push_back(fmt::format("{} cells have a concave corner, the first near {}; accuracy may suffer there",
                                repairs.concave, describe_point(repairs.first_concave, dimension)));
  }
}

/// Positive cells that share a face lie on opposite sides of it, unless the mesh is folded.
void check_neighbours(const Mesh& mesh, const std::vector<CellSide>& sides) {
  for (std::size_t k = 0; k + 1 < sides.size(); ++k) {
    if (sides[k].key != sides[k + 1].key) continue;
    const bool crowded = k + 2 < sides.size() && sides[k + 2].key == sides[k].key;
    if (!crowded && sides[k].reversed != sides[k + 1].reversed) continue;
    const std::string place = describe_nodes(mesh, sides[k].face.nodes.data(), sides[k].face.size());
    if (crowded) {
      refuse(mesh,
             fmt::format("more than two cells share the face with {}\nremove doubled or overlapping cells", place));
    }
    refuse(mesh, fmt::format("the mesh is tangled: two cells overlap at the face with {}\n"
                             "smooth or remake the mesh there, or remove a doubled cell",
                             place));
  }
}

}  // namespace

void check_numbers(const Mesh& mesh) {
  check_points(mesh);
  check_blocks(mesh);
  check_faces(mesh);
}

std::vector<bool> used_nodes(const Mesh& mesh) {
  std::vector<bool> used(mesh.points.size());
  for (const Block& block : mesh.blocks) {
    for (const Index node : block.nodes) used[node] = true;
  }
  return used;
}

CellRepairs mend_cells(Mesh& mesh) {
  const std::size_t nodes = mesh.points.size();
  CellRepairs repairs{simplify_collapsed_cells(mesh), mesh.points.size() - nodes};
  std::erase_if(mesh.blocks, [](const Block& block) { return block.nodes.empty(); });
  orient_cells(mesh, repairs);
  return repairs;
}

void prepare_mesh(Mesh& mesh, std::vector<std::string>& notes, const CellRepairs* of_whole) {
  check_numbers(mesh);
  simplify_collapsed_faces(mesh);
  if (mesh.dimension == 2) flatten(mesh, notes);
  const CellRepairs repairs = mend_cells(mesh);
  tell(of_whole != nullptr ? *of_whole : repairs, mesh.dimension, notes);
  NodeMarks marks = mark_unmatched_sides(mesh);
  mark_boundary_sets(mesh, marks);
  const std::vector<CellSide> sides = sides_at(mesh, marks);
  check_neighbours(mesh, sides);
  prepare_boundaries(mesh, sides, notes);
  // Readers and generators leave up to as much again spare, and the mesh is held throughout a run.
  mesh.points.shrink_to_fit();
  for (Block& block : mesh.blocks) block.nodes.shrink_to_fit();
}

void prepare_mesh(Mesh& mesh) {
  std::vector<std::string> notes;
  prepare_mesh(mesh, notes);
}

}  // namespace fluctus

#include "mesh/generators/assembly.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "base/parallel/set_up_loops.hpp"
#include "base/point.hpp"
#include "mesh/cell_shape.hpp"

namespace fluctus::meshgen {
namespace {

using Cell = std::span<const Index>;

template <class Visit>
void for_each_cell(const std::vector<Block>& blocks, Visit visit) {
  for (const Block& block : blocks) {
    const CellShape& shape = shape_of(block.type);
    for (std::size_t first = 0; first < block.nodes.size(); first += shape.nodes) {
      visit(shape, Cell(block.nodes).subspan(first, shape.nodes));
    }
  }
}

Face side_of(const CellShape& shape, Cell cell, int side) {
  Face face = shape.sides[side];
  for (Index& node : face.nodes) {
    if (node >= 0) node = cell[node];
  }
  return face;
}

/// The fan of triangles from the face's lowest node.
template <class Visit>
void for_each_triangle(Face face, Visit visit) {
  auto& nodes = face.nodes;
  const int size = face.size();
  std::rotate(nodes.begin(), std::min_element(nodes.begin(), nodes.begin() + size), nodes.begin() + size);
  for (int i = 2; i < size; ++i) visit(nodes[0], nodes[i - 1], nodes[i]);
}

/// A quad may have one reflex corner, as it does beside a cusp, but not two.
bool is_folded_polygon(const std::vector<Point>& points, Cell cell) {
  std::size_t convex = 0;
  double area = 0;
  for (std::size_t i = 0; i < cell.size(); ++i) {
    const Point& corner = points[cell[i]];
    const double turn = fluctus::cross(points[cell[(i + 1) % cell.size()]] - corner,
                                       points[cell[(i + cell.size() - 1) % cell.size()]] - corner)[2];
    convex += turn > 0 ? 1 : 0;
    area += turn;
  }
  return convex < 3 || area <= 0;
}

/// Whether some side faces the cell's centre.
bool is_folded_solid(const std::vector<Point>& points, const CellShape& shape, Cell cell) {
  Point centre{};
  for (const Index node : cell) centre += (1.0 / shape.nodes) * points[node];
  for (int side = 0; side < shape.side_count; ++side) {
    const Face face = side_of(shape, cell, side);
    const auto at = [&](int i) { return points[face.nodes[i % face.size()]]; };
    Point middle{};
    for (int i = 0; i < face.size(); ++i) middle += (1.0 / face.size()) * at(i);
    if (!(fluctus::dot(fluctus::cross(at(2) - at(0), at(3) - at(1)), middle - centre) > 0)) return true;
  }
  return false;
}

}  // namespace

void add_cell(Mesh& mesh, CellType type, std::initializer_list<Index> nodes) {
  auto block = std::find_if(mesh.blocks.begin(), mesh.blocks.end(), [&](const Block& b) { return b.type == type; });
  if (block == mesh.blocks.end()) {
    const auto id = static_cast<std::int64_t>(mesh.blocks.size()) + 1;
    block = mesh.blocks.insert(block, {type, {}, id, "fluid_" + std::string(shape_of(type).name)});
  }
  block->nodes.insert(block->nodes.end(), nodes);
}

void add_prism(Mesh& mesh, const Face& base, Index up) {
  const auto [a, b, c, d] = base.nodes;
  if (base.size() == 4) {
    add_cell(mesh, CellType::hex, {a, b, c, d, a + up, b + up, c + up, d + up});
  } else {
    add_cell(mesh, CellType::wedge, {a, b, c, a + up, b + up, c + up});
  }
}

void add_face(Mesh& mesh, const std::string& boundary, const Face& face) {
  auto& sets = mesh.boundaries;
  auto set = std::find_if(sets.begin(), sets.end(), [&](const Boundary& b) { return b.name == boundary; });
  if (set == sets.end()) set = sets.insert(set, {boundary, {}, static_cast<std::int64_t>(sets.size()) + 1});
  set->faces.push_back(face);
}

void split_into_tets(Mesh& mesh, Index first) {
  // The tets join the cell's lowest node to the sides that do not hold it.
  for_each_cell(std::exchange(mesh.blocks, {}), [&](const CellShape& shape, Cell cell) {
    const Index apex = *std::min_element(cell.begin(), cell.end());
    if (apex < first) {
      const auto type = static_cast<CellType>(&shape - &shape_of(CellType::tri));
      add_cell(mesh, type, {});
      std::vector<Index>& nodes = std::ranges::find(mesh.blocks, type, &Block::type)->nodes;
      nodes.insert(nodes.end(), cell.begin(), cell.end());
      return;
    }
    for (int side = 0; side < shape.side_count; ++side) {
      for_each_triangle(side_of(shape, cell, side), [&](Index a, Index b, Index c) {
        if (a != apex) add_cell(mesh, CellType::tet, {a, c, b, apex});
      });
    }
  });
  for (Boundary& boundary : mesh.boundaries) {
    for (const Face& face : std::exchange(boundary.faces, {})) {
      if (*std::min_element(face.nodes.begin(), face.nodes.begin() + face.size()) < first) {
        boundary.faces.push_back(face);
        continue;
      }
      for_each_triangle(face, [&](Index a, Index b, Index c) { boundary.faces.push_back({{a, b, c, -1}}); });
    }
  }
}

std::optional<Point> find_fold(const Mesh& mesh) {
  for (const Block& block : mesh.blocks) {
    const CellShape& shape = shape_of(block.type);
    const std::vector<std::size_t> folded = items_where(cell_count(block), [&](std::size_t k) {
      const Cell cell = Cell(block.nodes).subspan(k * shape.nodes, shape.nodes);
      return shape.dimension == 2 ? is_folded_polygon(mesh.points, cell) : is_folded_solid(mesh.points, shape, cell);
    });
    if (!folded.empty()) return mesh.points[block.nodes[folded[0] * shape.nodes]];
  }
  return {};
}

}  // namespace fluctus::meshgen

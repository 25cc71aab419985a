#include "mesh/cell_geometry.hpp"

#include <utility>

namespace fluctus {

std::span<const Corner> corners_of(CellType type) {
  // clang-format off
  static constexpr std::array<std::array<Corner, max_cell_nodes>, cell_type_count> corners{{
      {{{0, 1, 2}, {1, 2, 0}, {2, 0, 1}}},
      {{{0, 1, 3}, {1, 2, 0}, {2, 3, 1}, {3, 0, 2}}},
      {{{0, 1, 2, 3}, {1, 2, 0, 3}, {2, 0, 1, 3}, {3, 0, 2, 1}}},
      {{{0, 1, 3, 4}, {1, 2, 0, 4}, {2, 3, 1, 4}, {3, 0, 2, 4}}},
      {{{0, 1, 2, 3}, {1, 2, 0, 4}, {2, 0, 1, 5}, {3, 5, 4, 0}, {4, 3, 5, 1}, {5, 4, 3, 2}}},
      {{{0, 1, 3, 4}, {1, 2, 0, 5}, {2, 3, 1, 6}, {3, 0, 2, 7}, {4, 7, 5, 0}, {5, 4, 6, 1}, {6, 5, 7, 2}, {7, 6, 4, 3}}},
  }};
  // clang-format on
  const std::size_t count = type == CellType::pyramid ? 4 : shape_of(type).nodes;
  return {corners[static_cast<std::size_t>(type)].data(), count};
}

double cell_volume(CellType type, const CellPoints& cell) {
  const Point& origin = cell[0];
  if (type == CellType::tri) return cross(cell[1] - origin, cell[2] - origin)[2] / 2;
  if (type == CellType::quad) return cross(cell[2] - origin, cell[3] - cell[1])[2] / 2;
  if (type == CellType::tet) return dot(cross(cell[1] - origin, cell[2] - origin), cell[3] - origin) / 6;
  const CellShape& shape = shape_of(type);
  double flux = 0;  // of the position vector, whose divergence is 3
  for (int s = 0; s < shape.side_count; ++s) {
    const std::array<Index, 4>& side = shape.sides[s].nodes;
    const Point a = cell[side[0]] - origin;
    const Point b = cell[side[1]] - origin;
    const Point c = cell[side[2]] - origin;
    if (side[3] < 0) {
      flux += dot(a, cross(b - a, c - a)) / 2;
    } else {
      const Point d = cell[side[3]] - origin;
      flux += dot(a + b + c + d, cross(c - a, d - b)) / 8;
    }
  }
  return flux / 3;
}

Point centre_of(const std::vector<Point>& points, const Index* nodes, int count) {
  Point sum{};
  for (int k = 0; k < count; ++k) sum += points[nodes[k]];
  return (1.0 / count) * sum;
}

Point face_normal(const std::vector<Point>& points, const Face& face) {
  const Point& a = points[face.nodes[0]];
  const Point& b = points[face.nodes[1]];
  if (face.size() == 2) return {b[1] - a[1], a[0] - b[0], 0};
  const Point& last = face.size() == 4 ? points[face.nodes[3]] : a;
  return 0.5 * cross(points[face.nodes[2]] - a, last - b);
}

void mirror_cell(CellType type, Index* nodes) {
  const bool on_triangle = type == CellType::tri || type == CellType::tet || type == CellType::wedge;
  std::swap(nodes[1], nodes[on_triangle ? 2 : 3]);
  if (type == CellType::wedge) std::swap(nodes[4], nodes[5]);
  if (type == CellType::hex) std::swap(nodes[5], nodes[7]);
}

Box box_of(const std::vector<Point>& points, const std::vector<Face>& faces) {
  Box box;
  for (const Face& face : faces) {
    for (int k = 0; k < face.size(); ++k) box.add(points[face.nodes[k]]);
  }
  return box;
}

Box bounding_box(const Mesh& mesh) {
  Box box;
  for (const Block& block : mesh.blocks) {
    for (const Index node : block.nodes) box.add(mesh.points[node]);
  }
  return box;
}

}  // namespace fluctus

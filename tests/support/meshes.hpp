#pragma once

#include <cmath>
#include <vector>

#include "mesh/cell_geometry.hpp"
#include "mesh/prepare.hpp"

namespace fluctus::test {

inline constexpr std::array<CellType, cell_type_count> all_cell_types{
    CellType::tri, CellType::quad, CellType::tet, CellType::pyramid, CellType::wedge, CellType::hex};

/// The corners of a square or cube that make cells of a type; 8 is the cube's centre.
inline std::vector<int> cells_of_cube(CellType type) {
  switch (type) {
    case CellType::tri:
      return {0, 1, 2, 0, 2, 3};
    case CellType::quad:
      return {0, 1, 2, 3};
    case CellType::tet:
      return {0, 1, 2, 6, 0, 2, 3, 6, 0, 3, 7, 6, 0, 7, 4, 6, 0, 4, 5, 6, 0, 5, 1, 6};
    case CellType::pyramid:
      return {0, 1, 2, 3, 8, 4, 7, 6, 5, 8, 0, 4, 5, 1, 8, 1, 5, 6, 2, 8, 2, 6, 7, 3, 8, 3, 7, 4, 0, 8};
    case CellType::wedge:
      return {0, 1, 2, 4, 5, 6, 0, 2, 3, 4, 6, 7};
    default:
      return {0, 1, 2, 3, 4, 5, 6, 7};
  }
}

/// A prepared, distorted mesh of the unit square or cube, n cells each way, with the boundaries "left" and "rest".
inline Mesh unit_mesh(CellType type, int n) {
  Mesh mesh;
  mesh.dimension = shape_of(type).dimension;
  const int row = n + 1;
  const int layer = mesh.dimension == 3 ? row * row : 0;
  for (int node = 0; node < (mesh.dimension == 3 ? layer : row) * row; ++node) {
    const std::array<int, 3> at{node % row, node / row % row, node / (row * row)};
    Point& point = mesh.points.emplace_back();
    for (int d = 0; d < 3; ++d) point[d] = (at[d] + (at[d] % n == 0 ? 0 : 0.1 * std::sin(7 * node + d))) / n;
  }
  Block& block = mesh.blocks.emplace_back(Block{type, {}});
  for (int cube = 0; cube < n * n * (mesh.dimension == 3 ? n : 1); ++cube) {
    const Index a = cube % n + cube / n % n * row + cube / (n * n) * layer;
    const Index b = a + layer;
    const std::array<Index, 9> corners{
        a, a + 1, a + row + 1, a + row, b, b + 1, b + row + 1, b + row, Index(mesh.points.size())};
    if (type == CellType::pyramid) mesh.points.push_back(centre_of(mesh.points, corners.data(), 8));
    for (const int corner : cells_of_cube(type)) block.nodes.push_back(corners[corner]);
  }
  prepare_mesh(mesh);
  const std::vector<Face> faces = unassigned_faces(mesh);
  mesh.boundaries = {{"left", {}, 1}, {"rest", {}, 2}};
  for (const Face& face : faces) {
    mesh.boundaries[centre_of(mesh.points, face.nodes.data(), face.size())[0] == 0 ? 0 : 1].faces.push_back(face);
  }
  return mesh;
}

}  // namespace fluctus::test

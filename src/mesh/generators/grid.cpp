#include "mesh/generators/grid.hpp"

#include <algorithm>
#include <cmath>

#include "mesh/generators/assembly.hpp"

namespace fluctus::meshgen {

Mesh make_grid(const Grid& grid) {
  Mesh mesh;
  for (int j = 0; j <= grid.across; ++j) {
    for (int i = 0; i <= grid.along; ++i) {
      mesh.points.push_back(point_of(grid.map(1.0 * i / grid.along, 1.0 * j / grid.across)));
    }
  }
  const auto node = [&](int i, int j) { return j * (grid.along + 1) + i; };
  for (int j = 0; j < grid.across; ++j) {
    for (int i = 0; i < grid.along; ++i) {
      const std::array n{node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)};
      if (grid.cells == CellMix::quad || (grid.cells == CellMix::hybrid && 2 * j < grid.across)) {
        add_cell(mesh, CellType::quad, {n[0], n[1], n[2], n[3]});
      } else {
        const int from = grid.zigzag && (2 * i >= grid.along) == (j % 2 == 0) ? 1 : 0;
        add_cell(mesh, CellType::tri, {n[from], n[from + 1], n[from + 2]});
        add_cell(mesh, CellType::tri, {n[from], n[from + 2], n[(from + 3) % 4]});
      }
    }
  }
  const auto add_edge = [&](int side, Index a, Index b) { add_face(mesh, grid.sides[side], {{a, b, -1, -1}}); };
  for (int j = 0; j < grid.across; ++j) add_edge(0, node(0, j + 1), node(0, j));
  for (int j = 0; j < grid.across; ++j) add_edge(1, node(grid.along, j), node(grid.along, j + 1));
  for (int i = 0; i < grid.along; ++i) add_edge(2, node(i, 0), node(i + 1, 0));
  for (int i = 0; i < grid.along; ++i) add_edge(3, node(i + 1, grid.across), node(i, grid.across));
  return mesh;
}

void rename_outside(Mesh& mesh, const std::string& side, double from, double to, const std::string& name) {
  std::vector<Face>& faces = std::ranges::find(mesh.boundaries, side, &Boundary::name)->faces;
  const auto inside = std::stable_partition(faces.begin(), faces.end(), [&](const Face& face) {
    const double x = 0.5 * (mesh.points[face.nodes[0]][0] + mesh.points[face.nodes[1]][0]);
    return x < from || x > to;
  });
  const std::vector<Face> outside(faces.begin(), inside);
  faces.erase(faces.begin(), inside);
  for (const Face& face : outside) add_face(mesh, name, face);
}

double share_at_node(double wanted, int cells) { return std::round(wanted * cells) / cells; }

}  // namespace fluctus::meshgen

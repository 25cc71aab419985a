#include "numerics/meshes.hpp"

#include <algorithm>
#include <numeric>

#include "base/buckets.hpp"
#include "mesh/generators/generate.hpp"
#include "mesh/levels/cell_metrics.hpp"
#include "numerics/random.hpp"
#include "support/meshes.hpp"

namespace fluctus::test {
namespace {

std::vector<Index> random_order(Index count, Random& random) {
  std::vector<Index> order(count);
  std::iota(order.begin(), order.end(), 0);
  for (Index k = count - 1; k > 0; --k) std::swap(order[k], order[random.below(k + 1)]);
  return order;
}

template <class Visit>
void for_each_boundary_node(Mesh& mesh, const Visit& visit) {
  for (Boundary& boundary : mesh.boundaries) {
    for (Face& face : boundary.faces) {
      for (int k = 0; k < face.size(); ++k) visit(face.nodes[k]);
    }
  }
}

}  // namespace

Mesh generated(const std::string& shape, const std::vector<int>& size, CellMix cells,
               const std::vector<double>& extent) {
  MeshSpec spec;
  spec.shape = shape;
  spec.size = size;
  spec.cells = cells;
  spec.extent = extent;
  std::vector<std::string> notes;
  return generate_mesh(spec, notes);
}

Mesh distorted(Mesh mesh, double share, Moving moving, int seed) {
  std::vector<double> room(mesh.points.size(), 1e300);
  for_each_cell(mesh.blocks, [&](const CellShape& shape, const Index* cell) {
    for_each_edge(shape, [&](int a, int b) {
      const double length = norm(mesh.points[cell[a]] - mesh.points[cell[b]]);
      for (const Index node : {cell[a], cell[b]}) room[node] = std::min(room[node], length);
    });
  });
  if (moving == Moving::inner_nodes) for_each_boundary_node(mesh, [&](Index node) { room[node] = 0; });
  Random random(seed);
  for (std::size_t i = 0; i < room.size(); ++i) {
    for (int d = 0; d < mesh.dimension; ++d) mesh.points[i][d] += room[i] * random.between(-share, share);
  }
  prepare_mesh(mesh);
  return mesh;
}

Mesh shuffled(Mesh mesh, int seed) {
  Random random(seed);
  const std::vector<Index> number = random_order(count_of(mesh.points), random);
  const std::vector<Point> points = mesh.points;
  for (std::size_t i = 0; i < points.size(); ++i) mesh.points[number[i]] = points[i];
  for_each_boundary_node(mesh, [&](Index& node) { node = number[node]; });
  for (Block& block : mesh.blocks) {
    const int size = shape_of(block.type).nodes;
    std::vector<Index> nodes;
    for (const Index cell : random_order(cell_count(block), random)) {
      const int first = mesh.dimension == 2 ? random.below(size) : 0;
      for (int j = 0; j < size; ++j) nodes.push_back(number[block.nodes[cell * size + (first + j) % size]]);
    }
    block.nodes = nodes;
  }
  prepare_mesh(mesh);
  return mesh;
}

std::vector<Mesh> distorted_boxes(int dimension, int n) {
  std::vector<Mesh> meshes;
  const auto add = [&](Mesh mesh, std::string_view label) {
    mesh.label = label;
    meshes.push_back(shuffled(distorted(std::move(mesh), 0.1, Moving::all_nodes)));
  };
  for (const CellType type : all_cell_types) {
    if (shape_of(type).dimension == dimension) add(unit_mesh(type, n), shape_of(type).name);
  }
  add(generated("box", std::vector<int>(dimension, n), CellMix::hybrid), dimension == 2 ? "mixed 2D" : "mixed 3D");
  return meshes;
}

Mesh single_cell(CellType type, int seed) {
  const Mesh cube = unit_mesh(type, 1);
  Mesh mesh;
  mesh.dimension = cube.dimension;
  mesh.label = shape_of(type).name;
  mesh.blocks = {{type, {}}};
  for (int j = 0; j < shape_of(type).nodes; ++j) {
    mesh.points.push_back(cube.points[cube.blocks[0].nodes[j]]);
    mesh.blocks[0].nodes.push_back(j);
  }
  mesh.boundaries = {{"farfield", unassigned_faces(mesh), 1}};
  return distorted(mesh, 0.12, Moving::all_nodes, seed);
}

Seam seam_of(const Mesh& mesh, const std::string& from, const std::string& to, const Motion& motion) {
  const auto number = [&](const std::string& name) {
    return static_cast<int>(std::ranges::find(mesh.boundaries, name, &Boundary::name) - mesh.boundaries.begin());
  };
  return {mesh.boundaries[number(from)], mesh.boundaries[number(to)], motion, {number(from), number(to)}};
}

Mesh extruded(const Mesh& flat, int layers, double depth) {
  Mesh mesh;
  mesh.dimension = 3;
  mesh.blocks = {{CellType::hex, {}}};
  const Index up = count_of(flat.points);
  for (int k = 0; k <= layers; ++k) {
    for (const Point& point : flat.points) mesh.points.push_back({point[0], point[1], depth * k / layers});
  }
  const std::vector<Index>& quads = flat.blocks.at(0).nodes;
  for (int k = 0; k < layers; ++k) {
    for (std::size_t first = 0; first < quads.size(); first += 4) {
      for (int j = 0; j < 8; ++j) mesh.blocks[0].nodes.push_back(quads[first + j % 4] + (k + j / 4) * up);
    }
  }
  for (const Boundary& boundary : flat.boundaries) {
    Boundary& swept = mesh.boundaries.emplace_back(Boundary{boundary.name, {}, boundary.id});
    for (int k = 0; k < layers; ++k) {
      for (const Face& edge : boundary.faces) {
        const Index a = edge.nodes[0] + k * up;
        const Index b = edge.nodes[1] + k * up;
        swept.faces.push_back({{a, b, b + up, a + up}});
      }
    }
  }
  prepare_mesh(mesh);
  mesh.boundaries.push_back({"symmetry", unassigned_faces(mesh), count_of(mesh.boundaries) + 1});
  return mesh;
}

}  // namespace fluctus::test

#include "mesh/join.hpp"

#include <algorithm>
#include <numeric>

#include "mesh/cell_geometry.hpp"

namespace fluctus {
namespace {

/// How far each node of the faces may lie from its twin; negative for the other nodes.
std::vector<double> tolerances_of(const Mesh& mesh, const std::vector<Face>& faces) {
  const double size = norm(bounding_box(mesh).extent());
  std::vector<double> tolerance(mesh.points.size(), -1);
  for (const Face& face : faces) {
    for (int k = 0; k < face.size(); ++k) tolerance[face.nodes[k]] = 1e-5 * size;
  }
  for (const Block& block : mesh.blocks) {
    const std::span<const Corner> corners = corners_of(block.type);
    for (std::size_t at = 0; at < block.nodes.size(); at += shape_of(block.type).nodes) {
      for (const Corner& corner : corners) {
        const Index node = block.nodes[at + corner[0]];
        for (int k = 1; k <= mesh.dimension && tolerance[node] >= 0; ++k) {
          const double length = norm(mesh.points[block.nodes[at + corner[k]]] - mesh.points[node]);
          const bool collapsed = length <= 1e-14 * size;
          if (!collapsed) tolerance[node] = std::min(tolerance[node], length / 100);
        }
      }
    }
  }
  return tolerance;
}

/// For each node, the least node at the same place.
std::vector<Index> find_twins(const std::vector<Point>& points, const std::vector<double>& tolerance) {
  // Along a direction that no grid follows, only twins are close.
  constexpr Point oblique{0.7390851332, 0.5671432904, 0.3634568};
  std::vector<std::pair<double, Index>> order;
  std::vector<Index> twin(points.size());
  std::iota(twin.begin(), twin.end(), 0);
  for (const Index node : twin) {
    if (tolerance[node] >= 0) order.emplace_back(dot(points[node], oblique), node);
  }
  std::sort(order.begin(), order.end());
  const auto root = [&](Index node) {
    while (twin[node] != node) node = twin[node] = twin[twin[node]];
    return node;
  };
  for (std::size_t k = 0; k < order.size(); ++k) {
    const Index node = order[k].second;
    for (std::size_t before = k; before-- > 0 && order[k].first - order[before].first <= tolerance[node];) {
      const Index other = order[before].second;
      if (norm(points[node] - points[other]) > std::min(tolerance[node], tolerance[other])) continue;
      const Index a = root(node);
      const Index b = root(other);
      twin[std::max(a, b)] = std::min(a, b);
      break;
    }
  }
  for (Index& node : twin) node = twin[node];  // lesser nodes are already final
  return twin;
}

}  // namespace

std::vector<Index> join_coincident_nodes(Mesh& mesh, const std::vector<Face>& faces) {
  std::vector<Index> number = find_twins(mesh.points, tolerances_of(mesh, faces));
  Index kept = 0;
  for (Index node = 0; node < std::ssize(number); ++node) {
    if (number[node] == node) mesh.points[kept] = mesh.points[node];
    number[node] = number[node] == node ? kept++ : number[number[node]];
  }
  mesh.points.resize(kept);
  for (Block& block : mesh.blocks) {
    for (Index& node : block.nodes) node = number[node];
  }
  renumber_faces(mesh.boundaries, number);
  return number;
}

void renumber_faces(std::vector<Boundary>& boundaries, const std::vector<Index>& new_number) {
  for (Boundary& boundary : boundaries) {
    for (Face& face : boundary.faces) {
      for (Index& node : face.nodes) node = node < 0 ? node : new_number[node];
    }
  }
}

}  // namespace fluctus

#include "mesh/join.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "mesh/boundary_sets.hpp"
#include "mesh/cell_geometry.hpp"

namespace fluctus {
namespace {

/// How far each node of the sides may lie from its twin; negative for the other nodes.
std::vector<double> tolerances_of(const Mesh& mesh, const std::vector<CellSide>& sides) {
  const double size = norm(bounding_box(mesh).extent());
  std::vector<double> tolerance(mesh.points.size(), -1);
  for (const CellSide& side : sides) {
    for (int k = 0; k < side.face.size(); ++k) tolerance[side.face.nodes[k]] = 1e-5 * size;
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

/// Nodes are not joined for coinciding alone: those where a thin wall meets another boundary must stay apart.
std::vector<bool> nodes_to_join(const Mesh& mesh, const std::vector<CellSide>& exterior,
                                const std::vector<Index>& twin) {
  const auto joined = [&](Face face) {
    for (Index& node : face.nodes) node = node < 0 ? node : twin[node];
    return without_repeats(face);
  };
  std::vector<bool> chosen(mesh.points.size());
  const auto choose = [&](const Face& face) {
    for (int k = 0; k < face.size(); ++k) chosen[face.nodes[k]] = true;
  };
  for (const CellSide& side : exterior) {
    if (joined(side.face).nodes[mesh.dimension - 1] < 0) choose(side.face);
  }
  std::map<FaceKey, Face> first_at;
  for (const CellSide& side : unassigned_sides(mesh)) {
    const Face face = joined(side.face);
    if (face.nodes[mesh.dimension - 1] < 0) continue;
    const auto [first, is_new] = first_at.emplace(key_of(face), side.face);
    if (is_new) continue;
    choose(first->second);
    choose(side.face);
  }
  return chosen;
}

}  // namespace

std::vector<Index> join_coincident_faces(Mesh& mesh) {
  const std::vector<CellSide> exterior = exterior_sides(mesh);
  std::vector<double> tolerance = tolerances_of(mesh, exterior);
  const std::vector<bool> chosen = nodes_to_join(mesh, exterior, find_twins(mesh.points, tolerance));
  for (std::size_t node = 0; node < chosen.size(); ++node) {
    if (!chosen[node]) tolerance[node] = -1;
  }
  std::vector<Index> number = find_twins(mesh.points, tolerance);
  Index kept = 0;
  for (Index node = 0; node < std::ssize(number); ++node) {
    if (number[node] == node) mesh.points[kept] = mesh.points[node];
    number[node] = number[node] == node ? kept++ : number[number[node]];
  }
  mesh.points.resize(kept);
  for (Block& block : mesh.blocks) {
    for (Index& node : block.nodes) node = number[node];
  }
  for (Boundary& boundary : mesh.boundaries) renumber_faces(boundary.faces, number);
  return number;
}

void renumber_faces(std::vector<Face>& faces, const std::vector<Index>& new_number) {
  for (Face& face : faces) {
    for (Index& node : face.nodes) node = node < 0 ? node : new_number[node];
  }
}

}  // namespace fluctus

#include "mesh/external_flow.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "mesh/cell_geometry.hpp"
#include "mesh/prepare.hpp"

namespace fluctus {
namespace {

using Faces = std::vector<Face>;

/// The ends of the bounding box, along one axis, that are taken as symmetry planes.
struct Planes {
  int axis = 0;
  bool low = false;
  bool high = false;
};

std::vector<Faces> connected_parts(const Faces& faces, std::size_t node_count) {
  std::vector<Index> parent(node_count);
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](Index node) {
    while (parent[node] != node) node = parent[node] = parent[parent[node]];
    return node;
  };
  for (const Face& face : faces) {
    for (int k = 1; k < face.size(); ++k) {
      const Index joined = root(face.nodes[0]);
      parent[root(face.nodes[k])] = joined;
    }
  }
  std::map<Index, std::size_t> part_of;
  std::vector<Faces> parts;
  for (const Face& face : faces) {
    const std::size_t part = part_of.emplace(root(face.nodes[0]), parts.size()).first->second;
    if (part == parts.size()) parts.emplace_back();
    parts[part].push_back(face);
  }
  return parts;
}

bool lies_in(const Mesh& mesh, const Face& face, const Planes& planes, const Box& domain) {
  const Point normal = face_normal(mesh.points, face);
  if (std::abs(normal[planes.axis]) < 0.999 * norm(normal)) return false;
  const double level = centre_of(mesh.points, face.nodes.data(), face.size())[planes.axis];
  const double tolerance = 1e-5 * domain.extent()[planes.axis];
  return (planes.low && level < domain.low[planes.axis] + tolerance) ||
         (planes.high && level > domain.high[planes.axis] - tolerance);
}

double area_of(const Mesh& mesh, const Faces& faces) {
  double area = 0;
  for (const Face& face : faces) area += norm(face_normal(mesh.points, face));
  return area;
}

/// Blocks whose points do not match leave a slit, which is no body.
bool is_solid(const Mesh& mesh, const Faces& faces) {
  const Box box = box_of(mesh.points, faces);
  double volume = 0;  // from the flux of x alone, which does not cross a symmetry plane
  for (const Face& face : faces) {
    volume -=
        (centre_of(mesh.points, face.nodes.data(), face.size())[0] - box.low[0]) * face_normal(mesh.points, face)[0];
  }
  return volume > 1e-3 * area_of(mesh, faces) * box.extent()[0];
}

/// A convex surface is no larger than its bounding box; one with a slit or a sting is.
bool is_far_around(const Mesh& mesh, const Faces& outer, const Faces& bodies, const Planes& planes) {
  const Point far = box_of(mesh.points, outer).extent();
  const Point near = box_of(mesh.points, bodies).extent();
  double box_area = 0;
  for (int d = 0; d < mesh.dimension; ++d) {
    const int open_ends = d == planes.axis ? (planes.low ? 1 : 0) + (planes.high ? 1 : 0) : 0;
    box_area += (2 - open_ends) * (mesh.dimension == 2 ? far[1 - d] : far[(d + 1) % 3] * far[(d + 2) % 3]);
    if (open_ends < 2 && far[d] < std::max(2 * near[d], (open_ends == 0 ? 5 : 2) * near[0])) return false;
  }
  return area_of(mesh, outer) < 1.02 * box_area;
}

bool name_with_planes(Mesh& mesh, const Faces& faces, const Planes& planes) {
  const Box domain = box_of(mesh.points, faces);
  Faces symmetry;
  Faces rest;
  for (const Face& face : faces) (lies_in(mesh, face, planes, domain) ? symmetry : rest).push_back(face);
  std::vector<Faces> parts = connected_parts(rest, mesh.points.size());
  if (parts.size() < 2) return false;
  const auto size = [&](const Faces& part) { return norm(box_of(mesh.points, part).extent()); };
  Faces& outer =
      *std::max_element(parts.begin(), parts.end(), [&](const Faces& a, const Faces& b) { return size(a) < size(b); });
  Faces wall;
  for (const Faces& part : parts) {
    if (&part == &outer) continue;
    if (!is_solid(mesh, part)) return false;
    wall.insert(wall.end(), part.begin(), part.end());
  }
  if (!is_far_around(mesh, outer, wall, planes)) return false;
  mesh.boundaries = {{"wall", std::move(wall), 1}, {"farfield", std::move(outer), 2}};
  if (!symmetry.empty()) mesh.boundaries.push_back({"symmetry", std::move(symmetry), 3});
  return true;
}

}  // namespace

bool name_external_flow_boundaries(Mesh& mesh) {
  const Faces faces = unassigned_faces(mesh);
  if (name_with_planes(mesh, faces, {})) return true;
  if (mesh.dimension == 2) return false;
  for (const Planes& planes : {Planes{1, true, false}, Planes{1, false, true}, Planes{2, true, false},
                               Planes{2, false, true}, Planes{1, true, true}, Planes{2, true, true}}) {
    if (name_with_planes(mesh, faces, planes)) return true;
  }
  return false;
}

}  // namespace fluctus

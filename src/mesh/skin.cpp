#include "mesh/skin.hpp"

#include "mesh/prepare.hpp"

namespace fluctus {
namespace {

std::vector<Skin::Facet> facets_of(const Mesh& mesh) {
  std::vector<Skin::Facet> facets;
  const auto add_set = [&](const std::vector<Face>& faces) {
    const double set_size = norm(box_of(mesh.points, faces).extent());
    const auto add = [&](const Face& face) {
      const Point normal = face_normal(mesh.points, face);
      const double size = norm(box_of(mesh.points, face.nodes.data(), face.size()).extent());
      if (norm(normal) > 0) facets.push_back({face, (1 / norm(normal)) * normal, size, set_size});
    };
    for (const Face& face : faces) {
      add({{face.nodes[0], face.nodes[1], face.nodes[2], -1}});
      if (face.size() == 4) add({{face.nodes[0], face.nodes[2], face.nodes[3], -1}});
    }
  };
  for (const Boundary& boundary : mesh.boundaries) add_set(boundary.faces);
  add_set(unassigned_faces(mesh));
  return facets;
}

Skin::Foot foot_on(const std::vector<Point>& points, const Skin::Facet& facet, const Point& point) {
  const int size = facet.face.size();
  const auto corner = [&](int k) -> const Point& { return points[facet.face.nodes[k % size]]; };
  Skin::Foot best;
  const auto consider = [&](const Point& weights) {
    Point foot{};
    for (int k = 0; k < size; ++k) foot += weights[k] * corner(k);
    if (const double distance = norm(point - foot); distance < best.distance) best = {-1, distance, foot, weights};
  };
  if (size == 3) {
    Point areas{};
    for (int k = 0; k < 3; ++k)
      areas[k] = dot(cross(corner(k + 2) - corner(k + 1), point - corner(k + 1)), facet.normal);
    if (areas[0] > 0 && areas[1] > 0 && areas[2] > 0) consider((1 / (areas[0] + areas[1] + areas[2])) * areas);
  }
  for (int k = 0; k < (size == 2 ? 1 : 3); ++k) {
    const Point edge = corner(k + 1) - corner(k);
    const double along = std::clamp(dot(point - corner(k), edge) / dot(edge, edge), 0.0, 1.0);
    Point weights{};
    weights[k] = 1 - along;
    weights[(k + 1) % size] = along;
    consider(weights);
  }
  return best;
}

}  // namespace

Skin::Skin(const Mesh& mesh)
    : points_(mesh.points), facets_(facets_of(mesh)), tree_(facets_.size(), [&](Index facet) {
        return box_of(points_, facets_[facet].face.nodes.data(), facets_[facet].face.size());
      }) {}

Skin::Foot Skin::nearest(const Point& point, const Point& direction, double radius) const {
  Foot best;
  tree_.search(point, radius, [&](Index facet) {
    if (dot(facets_[facet].normal, direction) < 0) return;
    const Foot foot = foot_on(points_, facets_[facet], point);
    if (foot.distance > radius) return;
    best = foot;
    best.facet = facet;
    radius = foot.distance;
  });
  return best;
}

}  // namespace fluctus

#include "mesh/patch.hpp"

#include <algorithm>

#include "mesh/face_shares.hpp"

namespace fluctus {
namespace {

/// Nodes match to within this share of their faces' shortest side. More would hide a wrong motion.
constexpr double match_tolerance = 0.05;

std::vector<Index> distinct_nodes(const std::vector<Face>& faces) {
  std::vector<Index> nodes;
  for (const Face& face : faces) nodes.insert(nodes.end(), face.nodes.begin(), face.nodes.begin() + face.size());
  std::ranges::sort(nodes);
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  return nodes;
}

}  // namespace

Patch::Patch(const Mesh& mesh, const std::vector<Face>& faces)
    : mesh_(&mesh),
      nodes_(distinct_nodes(faces)),
      tree_(nodes_.size(), [&](Index k) { return box_of(mesh.points, &nodes_[k], 1); }),
      tolerances_(nodes_.size(), HUGE_VAL) {
  double area = 0;
  for (const Face& face : faces) {
    const FaceShares shares = face_shares(face, mesh.points.data());
    for (int k = 0; k < face.size(); ++k) {
      const std::array ends{face.nodes[k], face.nodes[(k + 1) % face.size()]};
      const double length = norm(mesh.points[ends[0]] - mesh.points[ends[1]]);
      for (const Index node : ends) {
        double& tolerance = tolerances_[std::ranges::lower_bound(nodes_, node) - nodes_.begin()];
        tolerance = std::min(tolerance, match_tolerance * length);
      }
      normal_ += shares.basis[k];
      area += norm(shares.basis[k]);
      centre_ += norm(shares.basis[k]) * mesh.points[face.nodes[k]];
    }
  }
  centre_ = (1 / area) * centre_;
}

std::optional<std::size_t> Patch::nearest(const Point& place, double radius) const {
  std::optional<std::size_t> found;
  tree_.search(place, radius, [&](Index k) {
    const double distance = norm(point(k) - place);
    if (distance > radius) return;
    radius = distance;
    found = k;
  });
  return found;
}

std::vector<std::size_t> Patch::partners(const Patch& other, const Motion& motion) const {
  std::vector<std::size_t> found;
  for (std::size_t k = 0; k < nodes_.size(); ++k) {
    const std::optional<std::size_t> partner = other.nearest(motion.moved(point(k)), tolerances_[k]);
    if (!partner) break;
    found.push_back(*partner);
  }
  return found;
}

}  // namespace fluctus

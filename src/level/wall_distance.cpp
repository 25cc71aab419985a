#include "level/wall_distance.hpp"

#include <algorithm>

#include "base/buckets.hpp"
#include "mesh/box_tree.hpp"

namespace fluctus {
namespace {

double distance_to_segment(const Point& x, const Point& a, const Point& b) {
  const Point along = b - a;
  const double way = dot(x - a, along);
  return way <= 0 ? norm(x - a)
                  : (way >= dot(along, along) ? norm(x - b) : norm(x - a - (way / dot(along, along)) * along));
}

double distance_to_triangle(const Point& x, const std::array<Point, 3>& corners) {
  const Point normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
  double to_edges = HUGE_VAL;
  for (int k = 0; k < 3; ++k) {
    const Point& a = corners[k];
    const Point& b = corners[(k + 1) % 3];
    if (dot(cross(b - a, x - a), normal) <= 0) to_edges = std::min(to_edges, distance_to_segment(x, a, b));
  }
  return to_edges < HUGE_VAL ? to_edges : std::abs(dot(x - corners[0], normal)) / norm(normal);
}

double distance_to_face(const Point& x, const Face& face, const std::vector<Point>& points) {
  const auto corner = [&](int k) { return points[face.nodes[k]]; };
  if (face.size() == 2) return distance_to_segment(x, corner(0), corner(1));
  const double first = distance_to_triangle(x, {corner(0), corner(1), corner(2)});
  return face.size() == 3 ? first : std::min(first, distance_to_triangle(x, {corner(0), corner(2), corner(3)}));
}

}  // namespace

std::vector<double> wall_distances(const Mesh& mesh, std::span<const int> walls, std::span<const Seam> seams,
                                   const std::vector<Point>& points) {
  std::vector<Face> faces;
  for (const int wall : walls) std::ranges::copy(mesh.boundaries[wall].faces, std::back_inserter(faces));
  const BoxTree tree(faces.size(),
                     [&](Index k) { return box_of(mesh.points, faces[k].nodes.data(), faces[k].size()); });
  std::vector<Motion> motions(1);
  for (const Seam& seam : seams) {
    for (std::size_t k = 0, known = motions.size(); k < known; ++k)
      motions.insert(motions.end(), {seam.motion.after(motions[k]), seam.motion.inverse().after(motions[k])});
  }
  std::vector<double> distances(points.size(), HUGE_VAL);
  Index nearest = 0;  // of the node before, which makes a good first bound
#pragma omp parallel for schedule(dynamic, 1024) firstprivate(nearest) if (points.size() > 20000)
  for (Index node = 0; node < count_of(points); ++node) {
    double& distance = distances[node] = distance_to_face(points[node], faces[nearest], mesh.points);
    for (const Motion& motion : motions) {
      const Point x = motion.moved(points[node]);
      tree.search(x, distance, [&](Index k) {
        const double candidate = distance_to_face(x, faces[k], mesh.points);
        if (candidate < distance) nearest = k;
        distance = std::min(distance, candidate);
      });
    }
  }
  return distances;
}

}  // namespace fluctus

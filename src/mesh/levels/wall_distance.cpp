#include "mesh/levels/wall_distance.hpp"

#include <algorithm>

#include "base/buckets.hpp"

namespace fluctus {
namespace {

template <class Number>
Number distance_to_segment(const Triple<Number>& x, const Triple<Number>& a, const Triple<Number>& b) {
  const Triple<Number> along = b - a;
  const Number way = dot(x - a, along);
  return way <= 0.0 ? norm(x - a)
                    : (way >= dot(along, along) ? norm(x - b) : norm(x - a - (way / dot(along, along)) * along));
}

template <class Number>
Number distance_to_triangle(const Triple<Number>& x, const std::array<Triple<Number>, 3>& corners) {
  const Triple<Number> normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
  Number to_edges = HUGE_VAL;
  for (int k = 0; k < 3; ++k) {
    const Triple<Number>& a = corners[k];
    const Triple<Number>& b = corners[(k + 1) % 3];
    if (dot(cross(b - a, x - a), normal) <= 0.0) to_edges = min(to_edges, distance_to_segment(x, a, b));
  }
  return to_edges < HUGE_VAL ? to_edges : abs(dot(x - corners[0], normal)) / norm(normal);
}

template <class Number>
Number distance_to_face(const Triple<Number>& x, const Face& face, const std::vector<Point>& points) {
  const auto corner = [&](int k) { return input<Number>(points[face.nodes[k]]); };
  if (face.size() == 2) return distance_to_segment(x, corner(0), corner(1));
  const Number first = distance_to_triangle<Number>(x, {corner(0), corner(1), corner(2)});
  return face.size() == 3 ? first : min(first, distance_to_triangle<Number>(x, {corner(0), corner(2), corner(3)}));
}

std::vector<Face> faces_of(const Mesh& mesh, std::span<const int> walls) {
  std::vector<Face> faces;
  for (const int wall : walls) std::ranges::copy(mesh.boundaries[wall].faces, std::back_inserter(faces));
  return faces;
}

}  // namespace

WallDistance::WallDistance(const Mesh& mesh, std::span<const int> walls, std::span<const Seam> seams)
    : points_(mesh.points),
      faces_(faces_of(mesh, walls)),
      tree_(faces_.size(), [&](Index k) { return box_of(points_, faces_[k].nodes.data(), faces_[k].size()); }) {
  for (const Seam& seam : seams) {
    for (std::size_t k = 0, known = motions_.size(); k < known; ++k)
      motions_.insert(motions_.end(), {seam.motion.after(motions_[k]), seam.motion.inverse().after(motions_[k])});
  }
}

template <class Number>
Number WallDistance::at(const Point& point, Nearest& nearest) const {
  double distance = distance_to_face(motions_[nearest.motion].moved(point), faces_[nearest.face], points_);
  for (std::size_t m = 0; m < motions_.size(); ++m) {
    const Point x = motions_[m].moved(point);
    tree_.search(x, distance, [&](Index k) {
      const double candidate = distance_to_face(x, faces_[k], points_);
      if (candidate < distance) nearest = {k, m};
      distance = std::min(distance, candidate);
    });
  }
  return recalled<Number>(distance, [&] {
    const Motion& motion = motions_[nearest.motion];
    const Triple<Number> own = input<Number>(point);
    Triple<Number> x;
    for (int d = 0; d < 3; ++d) x[d] = dot(constant<Number>(motion.rows[d]), own) + motion.shift[d];
    return distance_to_face(x, faces_[nearest.face], points_);
  });
}

template Traced WallDistance::at(const Point&, Nearest&) const;

std::vector<double> WallDistance::at(const std::vector<Point>& points, int threads) const {
  std::vector<double> distances(points.size());
  Nearest nearest;
#pragma omp parallel for schedule(dynamic, 1024) firstprivate(nearest) num_threads(threads) if (points.size() > 5000)
  for (Index node = 0; node < count_of(points); ++node) distances[node] = at<double>(points[node], nearest);
  return distances;
}

}  // namespace fluctus

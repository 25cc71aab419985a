#include "studies/design/body.hpp"

#include <algorithm>

#include "base/buckets.hpp"
#include "outputs/sheet.hpp"

namespace fluctus {
namespace {

/// Enough to follow a crank, and few enough to pass over a rounded tip.
constexpr int planform_steps = 16;

Box cut_of(const Mesh& mesh, const std::vector<Face>& faces, int axis, double position) {
  Box box;
  for (const Face& face : faces) {
    for (int k = 0; k < face.size(); ++k) {
      const Point& a = mesh.points[face.nodes[k]];
      const Point& b = mesh.points[face.nodes[(k + 1) % face.size()]];
      if ((a[axis] < position) != (b[axis] < position))
        box.add(a + ((position - a[axis]) / (b[axis] - a[axis])) * (b - a));
    }
  }
  return box;
}

}  // namespace

std::vector<int> walls_with_forces(const Problem& problem) {
  std::vector<int> walls;
  for (int b = 0; b < count_of(problem.boundaries); ++b) {
    if (problem.boundaries[b].type == BoundaryType::wall && problem.boundaries[b].counts_in_forces) walls.push_back(b);
  }
  return walls;
}

Body::Body(const Mesh& of, const Problem& problem, const std::vector<int>& walls)
    : mesh(of), axes(wing_axes(problem.flow.up)) {
  std::vector<bool> moves(mesh.points.size());
  for (int b = 0; b < count_of(mesh.boundaries); ++b) {
    const bool is_reshaped = std::ranges::count(walls, b) > 0;
    const BoundaryType type = problem.boundaries[b].type;
    for (const Face& face : mesh.boundaries[b].faces) {
      const Point normal = face_normal(mesh.points, face);
      const bool slides = (type == BoundaryType::symmetry || type == BoundaryType::wall) &&
                          std::abs(normal[axes.span]) > (1 - 1e-9) * norm(normal);
      if (is_reshaped || !slides) (is_reshaped ? faces : held_faces).push_back(face);
      for (const Index node : nodes_of(face)) moves[node] = moves[node] || is_reshaped;
    }
  }
  for (const Face& face : held_faces) {
    for (const Index node : nodes_of(face)) moves[node] = false;
  }
  for (Index node = 0; node < count_of(moves); ++node) {
    if (moves[node]) nodes.push_back(node);
  }
  box = box_of(mesh.points, faces);
  for (int k = 0; mesh.dimension == 3 && k < planform_steps; ++k) {
    const Box cut =
        cut_of(mesh, faces, axes.span, box.low[axes.span] + (k + 0.5) / planform_steps * box.extent()[axes.span]);
    sections_.push_back(cut.extent()[0] > 0 ? cut : box);
  }
}

double Body::station_of(const Point& point) const {
  return sections_.empty() ? 0 : (point[axes.span] - box.low[axes.span]) / box.extent()[axes.span];
}

Box Body::section(double station) const {
  if (sections_.empty()) return box;
  const double place = station * planform_steps - 0.5;
  const int k = std::clamp(static_cast<int>(place), 0, planform_steps - 2);
  const Box& a = sections_[k];
  const Box& b = sections_[k + 1];
  const Box between{a.low + (place - k) * (b.low - a.low), a.high + (place - k) * (b.high - a.high)};
  return between.extent()[0] > 0 ? between : (place < k ? a : b);
}

}  // namespace fluctus

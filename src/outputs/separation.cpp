#include "outputs/separation.hpp"

#include <algorithm>

#include "base/point.hpp"
#include "mesh/cell_shape.hpp"
#include "outputs/surface.hpp"

namespace fluctus {
namespace {

struct Reversal {
  Index node;  ///< just before it
  Point place;
  bool attaches;
};

/// The friction along the curve at each of its nodes. It is 0 at ends, and within a hundredth of the curve's size from
/// a corner, which has eddies of its own.
std::vector<double> friction_along(const BoundaryCurve& curve, const Mesh& mesh, const std::vector<Field>& fields) {
  const std::size_t count = curve.nodes.size();
  const auto point = [&](std::size_t k) { return mesh.points[curve.nodes[k % count]]; };
  const std::size_t margin = curve.closed ? 0 : 1;
  std::vector<double> friction(count);
  std::vector<Point> corners;
  double size = 0;
  for (std::size_t k = margin; k + margin < count; ++k) {
    const Point before = point(k) - point(k + count - 1);
    const Point after = point(k + 1) - point(k);
    friction[k] = dot(vector_at(fields, "cf", curve.nodes[k]), before + after) / norm(before + after);
    if (dot(before, after) < 0.5 * norm(before) * norm(after)) corners.push_back(point(k));
    size = std::max(size, norm(point(k) - point(0)));
  }
  for (std::size_t k = 0; k < count; ++k) {
    if (std::ranges::any_of(corners, [&](const Point& corner) { return norm(point(k) - corner) < 0.01 * size; }))
      friction[k] = 0;
  }
  return friction;
}

std::vector<Reversal> reversals_of(const BoundaryCurve& curve, const Mesh& mesh, const std::vector<Field>& fields) {
  constexpr std::ptrdiff_t stagnation_reach = 3;  // in nodes, from the highest pressure
  const std::vector<double> friction = friction_along(curve, mesh, fields);
  const std::vector<double>& cp = *find_field(fields, "cp");
  const std::ptrdiff_t count = std::ssize(curve.nodes);
  const std::ptrdiff_t peak =
      std::ranges::max_element(curve.nodes, {}, [&](Index node) { return cp[node]; }) - curve.nodes.begin();
  std::vector<Reversal> reversals;
  for (std::ptrdiff_t k = 0; k < count; ++k) {
    const double a = friction[k];
    const double b = friction[(k + 1) % count];
    const std::ptrdiff_t from_peak = std::min(std::abs(k - peak), count - std::abs(k - peak));
    if (a * b >= 0 || (a < 0 && from_peak <= stagnation_reach && cp[curve.nodes[peak]] > 0.5)) continue;
    const Point& from = mesh.points[curve.nodes[k]];
    reversals.push_back(
        {curve.nodes[k], from + (a / (a - b)) * (mesh.points[curve.nodes[(k + 1) % count]] - from), a < 0});
  }
  return reversals;
}

std::string wall_holding(Index node, const Mesh& mesh, const Problem& problem) {
  for (std::size_t b = 0; b < mesh.boundaries.size(); ++b) {
    const auto holds = [node](const Face& face) { return face.nodes[0] == node || face.nodes[1] == node; };
    if (problem.is_no_slip(b) && std::ranges::any_of(mesh.boundaries[b].faces, holds))
      return label_of(mesh.boundaries[b]);
  }
  return {};
}

}  // namespace

std::vector<SeparationPoint> separation_points(const Mesh& mesh, const Problem& problem,
                                               const std::vector<Field>& fields) {
  std::vector<SeparationPoint> points;
  for (const BoundaryCurve& curve : boundary_curves(mesh, no_slip_faces(mesh, problem))) {
    std::vector<Reversal> reversals = reversals_of(curve, mesh, fields);
    std::ranges::sort(reversals, {}, &Reversal::place);
    for (const auto& [node, place, attaches] : reversals)
      points.push_back({wall_holding(node, mesh, problem), place[0], place[1], attaches});
  }
  return points;
}

}  // namespace fluctus

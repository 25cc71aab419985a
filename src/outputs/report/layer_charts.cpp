#include <fmt/core.h>

#include <algorithm>

#include "base/point.hpp"
#include "outputs/layer_profile.hpp"
#include "outputs/report/charts.hpp"
#include "outputs/sheet.hpp"
#include "outputs/surface.hpp"

namespace fluctus::report {
namespace {

constexpr std::array chord_shares{0.2, 0.5, 0.8, 0.95};

/// The points of the no-slip walls, or of a wing's middle section.
std::vector<Point> outline_of(const SolvedFlow& flow, const std::vector<Index>& nodes) {
  std::vector<Point> points;
  if (flow.sections.empty()) {
    for (const Index node : nodes) points.push_back(flow.mesh.points[node]);
    return points;
  }
  for (const auto& curve : flow.sections[flow.sections.size() / 2].curves) {
    for (const SectionPoint& at : curve) points.push_back(at.point);
  }
  return points;
}

/// The wall nodes at those shares of the outline's length: on the upper side of a body, and the floor of a duct.
std::vector<Index> feet_of(const SolvedFlow& flow) {
  std::vector<Index> nodes;
  for (const Face& face : no_slip_faces(flow.mesh, flow.problem))
    std::ranges::copy(nodes_of(face), std::back_inserter(nodes));
  const std::vector<Point> outline = outline_of(flow, nodes);
  const int up = flow.mesh.dimension == 2 ? 1 : wing_axes(flow.problem.flow.up).up;
  const auto is_far = [](const BoundaryCondition& c) { return c.type == BoundaryType::farfield; };
  const double side = std::ranges::any_of(flow.problem.boundaries, is_far) ? 1 : -1;
  Range along;
  for (const Point& point : outline) along.include(point[0]);
  std::vector<Index> feet;
  for (const double share : chord_shares) {
    const double x = along.low + share * along.length();
    const auto miss = [x](const Point& point) { return std::abs(point[0] - x); };
    const double window = miss(std::ranges::min(outline, {}, miss)) + 0.012 * along.length();
    const auto depth = [&](const Point& point) {
      return miss(point) > window ? HUGE_VAL : 0.3 * miss(point) - side * point[up];
    };
    const Point place = std::ranges::min(outline, {}, depth);
    feet.push_back(std::ranges::min(nodes, {}, [&](Index node) { return norm(flow.mesh.points[node] - place); }));
  }
  feet.erase(std::unique(feet.begin(), feet.end()), feet.end());
  return feet;
}

/// Spalding's.
Series law_of_the_wall() {
  Series law{"Law of the wall", "#555555", {}, Line::dashed};
  for (int step = 1; step <= 48; ++step) {
    const double k = 0.41 * 0.5 * step;
    law.points.push_back(
        {std::log10(0.5 * step + std::exp(-0.41 * 5) * (std::expm1(k) - k - k * k / 2 - k * k * k / 6)), 0.5 * step});
  }
  return law;
}

}  // namespace

std::vector<Figure> layer_charts(const SolvedFlow& flow) {
  if (!flow.problem.flow.reynolds || !find_field(flow.result.fields, "wall_distance")) return {};
  Figure plain{"Velocity through the layer", {"Speed over the free stream's"}, {"Distance from the wall"}};
  Figure scaled{"In wall units", {"y+", AxisKind::exponent}, {"u+"}};
  const std::vector<Index> feet = feet_of(flow);
  for (std::size_t k = 0; k < feet.size(); ++k) {
    const Series series{fmt::format("x = {:.3g}", flow.mesh.points[feet[k]][0]), series_colour(k, feet.size())};
    plain.series.emplace_back(series).points.push_back({0, 0});
    scaled.series.push_back(series);
    for (const LayerPoint& at : layer_profile(flow.mesh, flow.problem, flow.result, feet[k])) {
      plain.series.back().points.push_back({at.speed, at.distance});
      scaled.series.back().points.push_back({std::log10(at.y_plus), at.u_plus});
    }
  }
  if (!flow.problem.flow.is_turbulent()) return {std::move(plain)};
  scaled.series.push_back(law_of_the_wall());
  return {std::move(plain), std::move(scaled)};
}

}  // namespace fluctus::report

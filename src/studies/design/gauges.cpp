#include "studies/design/gauges.hpp"

#include "base/numbers/shadows.hpp"
#include "mesh/face_shares.hpp"

namespace fluctus {
namespace {

/// Where a line along the up axis meets a face, as weights of its nodes.
struct Hit {
  double height;
  std::vector<std::pair<Index, double>> terms;
};

/// On the segment or the triangle of these nodes.
std::optional<Hit> hit_on(const Body& body, const std::vector<Index>& nodes, const Point& foot) {
  const auto flat = [&](std::size_t k) {
    const Point offset = body.mesh.points[nodes[k % nodes.size()]] - foot;
    return Point{offset[0], offset[body.axes.span], 0};
  };
  Hit hit{};
  double sum = 0;
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    const double weight = nodes.size() == 2 ? (k == 0 ? 1 : -1) * flat(k + 1)[0] : cross(flat(k + 1), flat(k + 2))[2];
    hit.terms.emplace_back(nodes[k], weight);
    sum += weight;
  }
  for (auto& [node, weight] : hit.terms) {
    weight /= sum;
    if (!(weight >= -1e-12 && weight <= 1 + 1e-12)) return std::nullopt;
    hit.height += weight * body.mesh.points[node][body.axes.up];
  }
  return hit;
}

}  // namespace

Measured volume_of(const Body& body, const std::vector<Point>& points) {
  const int up = body.axes.up;
  Shadows shadows(body.mesh.dimension, 1);
  const double* slopes = shadows.watch(points);
  Measured volume;
  shadows.pull_back_alone([&] {
    for (const Face& face : body.faces) {
      const auto shares = shares_of<Traced>(face, points);
      Traced column = 0.0;
      for (int k = 0; k < face.size(); ++k)
        column -= (input<Traced>(points[face.nodes[k]][up]) - body.box.low[up]) * shares.basis[k][up];
      volume.value += column.value;
      tape::seed(column, 1);
      tape::rewind();
    }
  });
  for (std::size_t k = 0; k < 3 * points.size(); k += 3)
    volume.by_points.push_back({slopes[k], slopes[k + 1], slopes[k + 2]});
  return volume;
}

std::optional<ThicknessGauge> ThicknessGauge::at(const Body& body, double along, double station) {
  const Box section = body.section(station);
  Point foot{section.low[0] + along * section.extent()[0], 0, 0};
  foot[body.axes.span] = body.box.low[body.axes.span] + station * body.box.extent()[body.axes.span];
  Hit top{-HUGE_VAL, {}};
  Hit bottom{HUGE_VAL, {}};
  for (const Face& face : body.faces) {
    const Box box = box_of(body.mesh.points, face.nodes.data(), face.size());
    if (foot[0] < box.low[0] || foot[0] > box.high[0]) continue;
    for (int k = 1; k < std::max(2, face.size() - 1); ++k) {
      std::vector<Index> nodes{face.nodes[0], face.nodes[k]};
      if (face.size() > 2) nodes.push_back(face.nodes[k + 1]);
      const std::optional<Hit> hit = hit_on(body, nodes, foot);
      if (hit && hit->height > top.height) top = *hit;
      if (hit && hit->height < bottom.height) bottom = *hit;
    }
  }
  if (!(top.height - bottom.height > 1e-9 * section.extent()[0])) return std::nullopt;
  ThicknessGauge gauge;
  gauge.up_ = body.axes.up;
  for (const auto& [node, weight] : top.terms) gauge.terms_.emplace_back(node, weight / section.extent()[0]);
  for (const auto& [node, weight] : bottom.terms) gauge.terms_.emplace_back(node, -weight / section.extent()[0]);
  return gauge;
}

std::optional<ThicknessGauge> ThicknessGauge::at_thickest(const Body& body, double station) {
  std::optional<ThicknessGauge> thickest;
  for (int percent = 2; percent < 100; percent += 2) {
    std::optional<ThicknessGauge> gauge = at(body, 0.01 * percent, station);
    if (gauge && (!thickest || gauge->value(body.mesh.points) > thickest->value(body.mesh.points)))
      thickest = std::move(gauge);
  }
  return thickest;
}

double ThicknessGauge::value(const std::vector<Point>& points) const {
  double sum = 0;
  for (const auto& [node, weight] : terms_) sum += weight * points[node][up_];
  return sum;
}

Measured ThicknessGauge::measure(const std::vector<Point>& points) const {
  Measured thickness{value(points), std::vector<Point>(points.size())};
  for (const auto& [node, weight] : terms_) thickness.by_points[node][up_] += weight;
  return thickness;
}

}  // namespace fluctus

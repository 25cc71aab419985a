#include "outputs/sections.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "base/point.hpp"
#include "fluctus/error.hpp"
#include "outputs/contours.hpp"
#include "outputs/sheet.hpp"
#include "outputs/surface.hpp"

namespace fluctus {
namespace {

struct Span {
  double root = 0;
  double tip = 0;
};

Span span_of(const std::vector<Face>& walls, const std::vector<double>& coordinate) {
  double low = std::numeric_limits<double>::infinity();
  double high = -low;
  for (const Face& face : walls) {
    for (const Index node : nodes_of(face)) {
      low = std::min(low, coordinate[node]);
      high = std::max(high, coordinate[node]);
    }
  }
  const bool points_down = -low > high + 1e-3 * (high - low);  // a whole wing counts upward, whatever its round-off
  return points_down ? Span{high, low} : Span{low, high};
}

/// Sets the chord and the forces of a section from its curves.
void integrate(Section& section, WingAxes axes, double alpha) {
  const auto by_x = [](const SectionPoint& a, const SectionPoint& b) { return a.point[0] < b.point[0]; };
  SectionPoint front = section.curves.front().front();
  SectionPoint back = front;
  for (const auto& curve : section.curves) {
    front = std::min(front, *std::min_element(curve.begin(), curve.end(), by_x), by_x);
    back = std::max(back, *std::max_element(curve.begin(), curve.end(), by_x), by_x);
  }
  section.leading_edge = front.point[0];
  section.chord = back.point[0] - front.point[0];
  if (section.chord <= 0) return;

  const double pivot_x = std::lerp(front.point[0], back.point[0], 0.25);
  const double pivot_up = std::lerp(front.point[axes.up], back.point[axes.up], 0.25);
  // Wall normals point into the body, so the contours of y run anticlockwise in (x, z), and those of z clockwise in
  // (x, y).
  const double scale = (axes.span == 1 ? 1 : -1) / section.chord;
  double axial = 0;
  double normal = 0;
  for (const auto& curve : section.curves) {
    for (std::size_t i = 0; i + 1 < curve.size(); ++i) {
      const Point& a = curve[i].point;
      const Point& b = curve[i + 1].point;
      const double load = scale * 0.5 * (curve[i].cp + curve[i + 1].cp);
      const Point friction = (0.5 * norm(b - a) / section.chord) * (curve[i].cf + curve[i + 1].cf);
      const double force_x = friction[0] - load * (b[axes.up] - a[axes.up]);
      const double force_up = friction[axes.up] + load * (b[0] - a[0]);
      const double arm_x = 0.5 * (a[0] + b[0]) - pivot_x;
      const double arm_up = 0.5 * (a[axes.up] + b[axes.up]) - pivot_up;
      axial += force_x;
      normal += force_up;
      section.forces.cm += (arm_up * force_x - arm_x * force_up) / section.chord;
    }
  }
  const double angle = alpha * std::numbers::pi / 180;
  section.forces.cl = normal * std::cos(angle) - axial * std::sin(angle);
  section.forces.cd = normal * std::sin(angle) + axial * std::cos(angle);
}

/// A cut through or beside a node crosses all the edges there; one point stands for them.
std::vector<SectionPoint> distinct_points(const Contour& line, const Mesh& mesh, const std::vector<Field>& fields,
                                          double tolerance) {
  std::vector<SectionPoint> curve;
  for (const Crossing& crossing : line) {
    const auto value = [&](std::string_view name) {
      const std::vector<double>* values = find_field(fields, name);
      return values != nullptr ? crossing.of(*values) : 0;
    };
    const SectionPoint next{crossing.in(mesh), value("cp"), {value("cf_x"), value("cf_y"), value("cf_z")}};
    if (curve.empty() || norm(next.point - curve.back().point) > tolerance) curve.push_back(next);
  }
  const bool closed = line.front().below == line.back().below && line.front().above == line.back().above;
  if (closed) curve.back() = curve.front();
  return curve;
}

}  // namespace

std::vector<Section> cut_sections(const Mesh& mesh, const Problem& problem, const Result& result,
                                  const std::vector<double>& stations) {
  for (const double station : stations) {
    if (!(station >= 0 && station <= 1)) {
      throw InputError(
          fmt::format("span station {} is outside the wing\ngive fractions from 0 (root) to 1 (tip)", station));
    }
  }
  const std::vector<double>* cp = find_field(result.fields, "cp");
  if (mesh.dimension != 3 || !cp) return {};
  const std::vector<Face> walls = wall_faces(mesh, problem);
  if (walls.empty()) return {};

  const WingAxes axes = wing_axes(problem.flow.up);
  std::vector<double> coordinate;
  coordinate.reserve(mesh.points.size());
  for (const Point& point : mesh.points) coordinate.push_back(point[axes.span]);
  const Span span = span_of(walls, coordinate);

  // The planes at the very ends would only touch the wall, so they move inward by a hair.
  constexpr double hair = 1e-7;
  std::vector<Section> sections;
  for (const double station : stations) {
    Section& section = sections.emplace_back();
    section.station = station;
    section.position = std::lerp(span.root, span.tip, station);
    const double level = std::lerp(span.root, span.tip, std::clamp(station, hair, 1 - hair));
    for (const Contour& line : contours(walls, coordinate, level)) {
      section.curves.push_back(distinct_points(line, mesh, result.fields, 10 * hair * std::abs(span.tip - span.root)));
    }
    if (!section.curves.empty()) integrate(section, axes, result.alpha);
  }
  return sections;
}

}  // namespace fluctus

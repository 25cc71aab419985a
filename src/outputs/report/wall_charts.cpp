#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/point.hpp"
#include "mesh/cell_shape.hpp"
#include "outputs/report/charts.hpp"
#include "outputs/report/view.hpp"
#include "outputs/surface.hpp"

namespace fluctus::report {
namespace {

/// What a chart shows at a point of the wall.
using WallValue = double (*)(const SectionPoint&);

double pressure_of(const SectionPoint& at) { return at.cp; }
/// Negative where the flow runs upstream.
double friction_of(const SectionPoint& at) { return std::copysign(norm(at.cf), at.cf[0]); }

Axis cp_axis() { return {"Cp", AxisKind::plain, true}; }

/// Adds a closed curve as its two sides, parted at its least and its greatest x.
void add_sides(Figure& figure, std::vector<SectionPoint> loop, WallValue value, int up, double origin, double chord) {
  const auto by_x = [](const SectionPoint& a, const SectionPoint& b) { return a.point[0] < b.point[0]; };
  std::rotate(loop.begin(), std::min_element(loop.begin(), loop.end(), by_x), loop.end());
  loop.push_back(loop.front());
  const std::size_t tail = std::max_element(loop.begin(), loop.end(), by_x) - loop.begin();
  std::array<std::vector<XY>, 2> sides;
  double clockwise = 0;
  for (std::size_t i = 0; i < loop.size(); ++i) {
    const XY place{(loop[i].point[0] - origin) / chord, value(loop[i])};
    if (i <= tail) sides[0].push_back(place);
    if (i >= tail) sides[1].push_back(place);
    if (i > 0) clockwise += (loop[i].point[0] - loop[i - 1].point[0]) * (loop[i].point[up] + loop[i - 1].point[up]);
  }
  if (clockwise < 0) std::swap(sides[0], sides[1]);
  figure.series.push_back({"Upper side", series_colour(0, 2), thinned(std::move(sides[0]))});
  figure.series.push_back({"Lower side", series_colour(1, 2), thinned(std::move(sides[1]))});
}

std::array<Range, 2> ranges_of(std::span<const Figure> figures) {
  std::array<Range, 2> ranges;
  for (const Figure& figure : figures) {
    for (const Series& series : figure.series) {
      for (const XY& point : series.points) {
        for (int k = 0; k < 2; ++k) ranges[k].include(point[k]);
      }
    }
  }
  return ranges;
}

/// Gives the charts the same axes, and marks the critical value unless it is so far off that it would flatten them.
void finish(std::span<Figure> figures, const SolvedFlow& flow) {
  auto [across, up] = ranges_of(figures);
  if (up.empty()) return;
  const double critical = critical_cp(flow.result.mach, flow.problem.flow.gamma);
  const bool in_reach = up.widened(0.75 * up.length()).contains(critical);
  if (in_reach) up.include(critical);
  for (Figure& figure : figures) {
    figure.x.range = across.widened(0.02 * across.length());
    figure.y.range = up.widened(std::max(0.06 * up.length(), 1e-3));
    if (in_reach) {
      figure.series.push_back({fmt::format("Critical, {:.3f}", critical),
                               "#555555",
                               {{across.low, critical}, {across.high, critical}},
                               Line::dashed});
    } else if (flow.result.mach < 1) {
      figure.caption = fmt::format("The critical value, {:.3f}, is off the scale.", critical);
    }
  }
}

void add_measured(Figure& figure, const MeasuredPoints& measured, double origin, double scale) {
  Series& series = figure.series.emplace_back(Series{"Measured", ink, measured.points, Line::none, Marker::dot});
  for (XY& point : series.points) point[0] = origin + scale * point[0];
}

/// The friction is unbounded at a leading edge, so the axis shows the values along most of the wall.
void fit_friction_axis(std::span<Figure> figures) {
  const Range across = ranges_of(figures)[0];
  const Range inner = across.widened(-0.01 * across.length());
  Range up{0, 0};
  for (const Figure& figure : figures) {
    for (const Series& series : figure.series) {
      for (const XY& point : series.points) up.include(inner.contains(point[0]) ? point[1] : 0);
    }
  }
  for (Figure& figure : figures) {
    figure.x.range = across.widened(0.02 * across.length());
    figure.y.range = up.widened(std::max(0.1 * up.length(), 1e-6));
  }
}

/// `along` is the coordinate to plot against.
Figure wall_chart(const SolvedFlow& flow, std::string title, Axis axis, WallValue value, int along) {
  const Mesh& mesh = flow.mesh;
  const std::vector<double>& cp = *find_field(flow.result.fields, "cp");
  Figure figure{std::move(title), {along == 0 ? "x" : "y"}, std::move(axis)};
  std::vector<const Boundary*> sets;
  for (std::size_t b = 0; b < mesh.boundaries.size(); ++b) {
    if (flow.problem.boundaries[b].type == BoundaryType::wall) sets.push_back(&mesh.boundaries[b]);
  }
  for (std::size_t set = 0; set < sets.size(); ++set) {
    const std::vector<BoundaryCurve> curves = boundary_curves(mesh, sets[set]->faces);
    for (const BoundaryCurve& curve : curves) {
      std::vector<SectionPoint> wall;
      for (const Index node : curve.nodes)
        wall.push_back({mesh.points[node], cp[node], vector_at(flow.result.fields, "cf", node)});
      if (sets.size() == 1 && curves.size() == 1 && curve.closed && along == 0) {
        add_sides(figure, std::move(wall), value, 1, 0, 1);
        continue;
      }
      std::vector<XY> points;
      for (const SectionPoint& at : wall) points.push_back({at.point[along], value(at)});
      if (curve.closed) points.push_back(points.front());
      figure.series.push_back({label_of(*sets[set]), series_colour(set, sets.size()), thinned(std::move(points))});
    }
  }
  return figure;
}

Figure section_chart(const SolvedFlow& flow, const Section& section, std::string title, Axis axis, WallValue value) {
  Figure figure{std::move(title), {"x / c"}, std::move(axis), Size::third};
  for (const auto& curve : section.curves) {
    if (curve.size() > 2 && curve.front().point == curve.back().point) {
      add_sides(figure, {curve.begin(), curve.end() - 1}, value, wing_axes(flow.problem.flow.up).up,
                section.leading_edge, section.chord);
    } else {
      std::vector<XY> points;
      for (const SectionPoint& at : curve)
        points.push_back({(at.point[0] - section.leading_edge) / section.chord, value(at)});
      figure.series.push_back({"Wall", series_colour(2, 3), thinned(std::move(points))});
    }
  }
  return figure;
}

}  // namespace

std::vector<Figure> wall_charts(const SolvedFlow& flow) {
  const std::vector<Face> walls = wall_faces(flow.mesh, flow.problem);
  if (!find_field(flow.result.fields, "cp") || walls.empty() || flow.result.mach <= 0) return {};
  // A wall that stands across the stream, such as the face of a bluff body, is plotted along y.
  const View box = View::around(flow.mesh, walls);
  const int along = box.ranges[1].length() > 1.5 * box.ranges[0].length() ? 1 : 0;
  std::vector figures{wall_chart(flow, "Pressure on the wall", cp_axis(), pressure_of, along)};
  for (const MeasuredPoints& measured : flow.measured) {
    const Range chord = measured.is_over_chord ? box.ranges[along] : Range{0, 1};
    add_measured(figures[0], measured, chord.low, chord.length());
  }
  finish(figures, flow);
  if (!flow.problem.flow.reynolds) return figures;
  figures.push_back(wall_chart(flow, "Friction on the wall", {"Cf"}, friction_of, along));
  fit_friction_axis({&figures.back(), 1});
  return figures;
}

std::vector<Figure> section_friction_charts(const SolvedFlow& flow) {
  std::vector<Figure> figures;
  for (const Section& section : flow.sections) {
    if (section.chord > 0)
      figures.push_back(
          section_chart(flow, section, fmt::format("{:g}% span", 100 * section.station), {"Cf"}, friction_of));
  }
  fit_friction_axis(figures);
  return figures;
}

std::vector<Figure> section_charts(const SolvedFlow& flow) {
  constexpr double same_station = 0.011;
  std::vector<Figure> figures;
  Series lift{"", series_colour(0, 1), {}, Line::solid, Marker::dot};
  for (const Section& section : flow.sections) {
    if (section.chord <= 0) continue;
    const std::string title = fmt::format("{:g}% span: cl {:.4f}", 100 * section.station, section.forces.cl);
    Figure& figure = figures.emplace_back(section_chart(flow, section, title, cp_axis(), pressure_of));
    for (const MeasuredPoints& measured : flow.measured) {
      if (std::abs(measured.station - section.station) > same_station) continue;
      add_measured(figure, measured, measured.is_over_chord ? 0 : -section.leading_edge / section.chord,
                   measured.is_over_chord ? 1 : 1 / section.chord);
    }
    lift.points.push_back({section.station, section.forces.cl});
  }
  finish(figures, flow);
  if (lift.points.size() > 1) {
    std::sort(lift.points.begin(), lift.points.end());
    Figure& figure =
        figures.emplace_back(Figure{"Lift along the span", {"Fraction of the span"}, {"Section cl"}, Size::third});
    figure.series = {std::move(lift)};
    Range range = ranges_of({&figure, 1})[1];
    range.include(0);
    figure.x.range = {0, 1};
    figure.y.range = range.widened(std::max(0.08 * range.length(), 1e-3));
  }
  return figures;
}

}  // namespace fluctus::report

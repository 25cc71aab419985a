#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "outputs/report/charts.hpp"

namespace fluctus::report {
namespace {

struct Variable {
  const char* title;
  double (*of)(const PolarPoint&);
};

constexpr Variable mach{"Mach number", [](const PolarPoint& point) { return point.mach; }};
constexpr Variable alpha{"Angle of attack (degrees)", [](const PolarPoint& point) { return point.alpha; }};
constexpr Variable lift{"CL", [](const PolarPoint& point) { return point.forces.cl; }};
constexpr Variable drag{"CD", [](const PolarPoint& point) { return point.forces.cd; }};
constexpr Variable moment{"CM", [](const PolarPoint& point) { return point.forces.cm; }};

constexpr const char* way_back = "Way back";

/// Points that differ in one variable only, in its order.
struct Sweep {
  std::string label;
  std::vector<PolarPoint> points;
};

std::vector<Sweep> sweeps_of(std::vector<PolarPoint> points, const Variable& varied, double (*held)(const PolarPoint&),
                             std::string (*label)(double)) {
  std::stable_sort(points.begin(), points.end(),
                   [&](const auto& a, const auto& b) { return varied.of(a) < varied.of(b); });
  std::map<double, std::vector<PolarPoint>> groups;
  for (const PolarPoint& point : points) groups[held(point)].push_back(point);
  std::vector<Sweep> sweeps;
  for (auto& [value, group] : groups) sweeps.push_back({label(value), std::move(group)});
  return sweeps;
}

/// Where a failed point is drawn: a diverged force must not squeeze the good ones out of the chart.
double within_reach(double value, const Range& good) {
  if (good.empty()) return value;
  const Range reach = good.widened(0.3 * std::max(good.length(), 0.1 * std::abs(good.middle())));
  return std::isnan(value) ? reach.low : std::clamp(value, reach.low, reach.high);
}

Figure sweep_chart(std::string title, const std::vector<Sweep>& sweeps, const Variable& across, const Variable& up) {
  Figure figure{std::move(title), {across.title}, {up.title}};
  Series failed{"Not converged", "#c4161c", {}, Line::none, Marker::cross};
  std::array<Range, 2> good;
  for (std::size_t s = 0; s < sweeps.size(); ++s) {
    Series out{sweeps[s].label, series_colour(s, sweeps.size()), {}, Line::solid, Marker::dot};
    Series back{way_back, out.colour, {}, Line::dashed, Marker::ring};
    for (const PolarPoint& point : sweeps[s].points) {
      const XY place{across.of(point), up.of(point)};
      (point.converged ? (point.returning ? back : out) : failed).points.push_back(place);
      if (point.converged || across.of == mach.of || across.of == alpha.of) good[0].include(place[0]);
      if (point.converged) good[1].include(place[1]);
    }
    if (!out.points.empty()) figure.series.push_back(std::move(out));
    if (!back.points.empty()) figure.series.push_back(std::move(back));
  }
  if (std::any_of(figure.series.begin(), figure.series.end(), [](const Series& s) { return s.label == way_back; })) {
    figure.series.push_back({way_back, ink, {}, Line::dashed, Marker::ring});  // one legend entry for all colours
  }
  for (XY& place : failed.points) {
    const XY drawn{within_reach(place[0], good[0]), within_reach(place[1], good[1])};
    if (drawn != place) figure.caption = "Failed points that lie far outside are drawn at the edge.";
    place = drawn;
  }
  if (!failed.points.empty()) figure.series.push_back(std::move(failed));
  return figure;
}

bool varies(const std::vector<PolarPoint>& points, const Variable& variable) {
  return std::any_of(points.begin(), points.end(),
                     [&](const PolarPoint& point) { return variable.of(point) != variable.of(points.front()); });
}

}  // namespace

std::vector<Figure> polar_charts(const std::vector<PolarPoint>& points, bool fixed_lift) {
  if (fixed_lift) {
    const auto sweeps = sweeps_of(
        points, mach, [](const PolarPoint&) { return 0.0; }, [](double) { return std::string("Fixed lift"); });
    return {sweep_chart("Drag rise", sweeps, mach, drag), sweep_chart("Angle for the given lift", sweeps, mach, alpha)};
  }
  std::vector<Figure> figures;
  if (varies(points, alpha) || !varies(points, mach)) {
    const auto sweeps = sweeps_of(points, alpha, mach.of, [](double value) { return fmt::format("M {:g}", value); });
    figures.push_back(sweep_chart("Lift curve", sweeps, alpha, lift));
    figures.push_back(sweep_chart("Drag polar", sweeps, drag, lift));
    figures.push_back(sweep_chart("Pitching moment", sweeps, alpha, moment));
  }
  if (varies(points, mach)) {
    const auto sweeps = sweeps_of(points, mach, alpha.of, [](double value) { return fmt::format("α {:g}°", value); });
    figures.push_back(sweep_chart("Drag rise", sweeps, mach, drag));
    if (figures.size() == 1) figures.push_back(sweep_chart("Lift against Mach number", sweeps, mach, lift));
  }
  return figures;
}

}  // namespace fluctus::report

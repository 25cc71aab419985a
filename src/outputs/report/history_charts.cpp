#include <algorithm>
#include <cmath>

#include "outputs/report/charts.hpp"

namespace fluctus::report {
namespace {

struct Measure {
  const char* name;
  Axis axis;
  double (*of)(const Step&);
};

bool any_step(const std::vector<History>& histories, const auto& predicate) {
  return std::any_of(histories.begin(), histories.end(), [&](const History& history) {
    return std::any_of(history.steps.begin(), history.steps.end(), predicate);
  });
}

Figure history_chart(const std::vector<History>& histories, const Measure& across, const Measure& up, Size size) {
  Figure figure{std::string(up.name) + " against " + across.name, across.axis, up.axis, size};
  const bool overlaid = histories.size() > 1;
  std::vector<Series> newton_steps;
  for (std::size_t run = 0; run < histories.size(); ++run) {
    Series line{histories[run].label, series_colour(run, histories.size())};
    Series newton{"Newton step", overlaid ? line.colour : series_colour(1, 2), {}, Line::none, Marker::diamond};
    for (const Step& step : histories[run].steps) {
      line.points.push_back({across.of(step), up.of(step)});
      if (step.phase == Phase::newton) newton.points.push_back(line.points.back());
    }
    line.points = thinned(std::move(line.points));
    newton.points = thinned(std::move(newton.points));
    if (!newton.points.empty()) {
      if (line.label.empty()) line.label = "Multigrid cycles";
      newton_steps.push_back(std::move(newton));
    }
    figure.series.push_back(std::move(line));
  }
  figure.series.insert(figure.series.end(), newton_steps.begin(), newton_steps.end());
  return figure;
}

}  // namespace

std::vector<Figure> history_charts(const std::vector<History>& histories) {
  if (!any_step(histories, [](const Step& step) { return step.cycle > 0; })) return {};
  std::vector<Measure> measures{{"Residual", {"Residual drop", AxisKind::exponent}, [](const Step& step) {
                                   return std::log10(step.residual_drop);
                                 }}};
  if (any_step(histories, [](const Step& step) { return step.forces.cl != 0; })) {
    measures.push_back({"Lift", {"CL"}, [](const Step& step) { return step.forces.cl; }});
  }
  if (any_step(histories, [](const Step& step) { return step.supersonic_points > 0; })) {
    measures.push_back({"Supersonic points", {"Supersonic points", AxisKind::count}, [](const Step& step) {
                          return static_cast<double>(step.supersonic_points);
                        }});
  }

  const bool timed = any_step(histories, [](const Step& step) { return step.phase == Phase::time; });
  const bool newton = any_step(histories, [](const Step& step) { return step.phase == Phase::newton; });
  const char* unit = timed ? "Time steps" : (newton ? "Cycles and Newton steps" : "Cycles");
  const Measure cycles{timed ? "steps" : "cycles", {unit, AxisKind::count}, [](const Step& step) {
                         return static_cast<double>(step.cycle);
                       }};
  const Measure seconds{"seconds", {"Seconds"}, [](const Step& step) { return step.seconds; }};

  // Three measures make two rows of three. Fewer, or overlaid runs with their legends, get a row each.
  std::vector<Figure> figures;
  if (measures.size() == 3 && histories.size() == 1) {
    for (const Measure& across : {cycles, seconds}) {
      for (const Measure& up : measures) figures.push_back(history_chart(histories, across, up, Size::third));
    }
  } else {
    for (const Measure& up : measures) {
      for (const Measure& across : {cycles, seconds})
        figures.push_back(history_chart(histories, across, up, Size::half));
    }
  }
  return figures;
}

}  // namespace fluctus::report

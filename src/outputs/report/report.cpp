#include "outputs/report/report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/decimals.hpp"
#include "outputs/report/adapt_figures.hpp"
#include "outputs/report/charts.hpp"
#include "outputs/report/design_figures.hpp"
#include "outputs/report/flow_figures.hpp"
#include "outputs/report/page.hpp"
#include "outputs/surface.hpp"

namespace fluctus {
namespace {

using report::Page;

const char* verdict_of(const Result& result) {
  switch (result.status) {
    case Status::converged:
      return result.time > 0 ? "Finished" : "Converged";
    case Status::cycle_limit:
      return "Stopped at the cycle limit";
    case Status::stalled:
      return "Stalled";
    case Status::interrupted:
      return "Interrupted";
    case Status::diverged:
      return "Diverged";
  }
  return "";
}

std::string counted(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

/// Without the sign of a rounded zero, and without the hundred digits of a diverged force.
std::string coefficient(double value) {
  if (std::abs(value) > 1e4) return fmt::format("{:.2e}", value);
  return six_decimals(value);
}

std::string effort_of(const SolvedFlow& flow) {
  const Result& result = flow.result;
  std::string text = counted(result.cycles, result.time > 0 ? "time step" : "cycle");
  if (result.newton_steps > 0) text += " and " + counted(result.newton_steps, "Newton step");
  text += fmt::format(" in {:.{}f} s on {}", result.solve_seconds, result.solve_seconds < 1 ? 3 : 1,
                      counted(std::ssize(flow.mesh.points), "node"));
  if (result.levels.size() > 1) text += " and " + counted(std::ssize(result.levels), "level");
  text += ", with " + counted(result.threads, "thread");
  if (result.ranks > 1) text += " on each of " + counted(result.ranks, "rank");
  return text + (result.message.empty() ? "." : ".\n" + result.message);
}

report::Entries headline_figures(const SolvedFlow& flow) {
  const Result& result = flow.result;
  report::Entries cards;
  if (result.mach > 0 && find_field(result.fields, "mach")) {
    cards = {{"Mach number", fmt::format("{:g}", result.mach)},
             {"Angle of attack", fmt::format("{:g}°", result.alpha)}};
    if (!wall_faces(flow.mesh, flow.problem).empty()) {
      cards.emplace_back("Lift CL", coefficient(result.forces.cl));
      cards.emplace_back("Drag CD", coefficient(result.forces.cd));
      cards.emplace_back("Moment CM", coefficient(result.forces.cm));
    }
    if (const Friction& friction = result.friction; friction.reynolds > 0) {
      cards.insert(cards.begin() + 2, {"Reynolds number", fmt::format("{:.4g}", friction.reynolds)});
      cards.emplace_back("Pressure drag", coefficient(friction.cd_pressure));
      cards.emplace_back("Friction drag", coefficient(friction.cd_friction));
      cards.emplace_back("Largest y+", fmt::format("{:.3g}", friction.y_plus_max));
    }
  }
  if (result.time > 0) {
    cards.emplace_back("Time", fmt::format("{:g}", result.time));
  } else {
    cards.emplace_back("Residual drop", fmt::format("{:.1e}", result.residual_drop));
  }
  return cards;
}

void add_wall_forces(Page& page, const Result& result) {
  if (result.wall_forces.size() < 2 || result.mach == 0) return;
  TextTable table{{"Wall", "CL", "CD", "CM"}, {}};
  for (const auto& [name, forces] : result.wall_forces)
    table.rows.push_back({name, coefficient(forces.cl), coefficient(forces.cd), coefficient(forces.cm)});
  page.heading("Forces on each wall");
  page.table(table);
}

void add_mass_flows(Page& page, const Result& result, const Problem& problem) {
  if (result.mass_flows.empty()) return;
  const auto with_unit = [&](const std::string& title, const char* unit) {
    return problem.units.is_si ? title + ", " + unit : title;
  };
  TextTable table{{"Boundary", with_unit("Mass flow out", "kg/s"), with_unit("Total pressure", "Pa"),
                   with_unit("Total temperature", "K"), with_unit("Pressure", "Pa"), "Mach", "Angle"},
                  {}};
  double sum = 0;
  for (const MassFlow& flow : result.mass_flows) {
    std::vector<std::string>& row =
        table.rows.emplace_back(std::vector{flow.boundary, fmt::format("{:.8g}", flow.outflow)});
    sum += flow.outflow;
    const auto mean = std::ranges::find(result.mean_flows, flow.boundary, &MeanFlow::boundary);
    if (mean == result.mean_flows.end()) continue;
    for (const double value : {mean->total_pressure, mean->total_temperature, mean->pressure})
      row.push_back(fmt::format("{:.6g}", value));
    row.push_back(fmt::format("{:.4f}", mean->mach));
    row.push_back(fmt::format("{:.2f}°", std::round(100 * mean->angle) / 100 + 0.0));
  }
  if (!report::has_farfield(problem)) table.rows.push_back({"Imbalance", fmt::format("{:.2e}", sum)});
  page.heading("Mass flow");
  page.table(table);
}

void add_separation(Page& page, const Friction& friction) {
  if (friction.separation.empty()) return;
  TextTable table{{"Wall", "The flow", "x", "y"}, {}};
  for (const auto& [wall, x, y, reattaches] : friction.separation)
    table.rows.push_back(
        {wall, reattaches ? "reattaches" : "separates", fmt::format("{:.5g}", x), fmt::format("{:.5g}", y)});
  page.table(table);
}

/// Returns the pictures of the coarse levels, which come later in the page.
std::vector<report::Figure> add_flow(Page& page, const SolvedFlow& flow) {
  std::vector<report::Figure> levels;
  if (flow.mesh.dimension == 2) {
    levels = report::add_plane_flow(page, flow);
  } else {
    report::add_spatial_flow(page, flow);
  }
  page.figures("Boundary layer", report::layer_charts(flow));
  add_separation(page, flow.result.friction);
  return levels;
}

TextTable polar_table(const std::vector<PolarPoint>& points) {
  TextTable table{{"Mach", "Angle", "CL", "CD", "CM", "Cycles", "Converged"}, {}};
  const bool returns =
      std::any_of(points.begin(), points.end(), [](const PolarPoint& point) { return point.returning; });
  if (returns) table.columns.emplace_back("Way");
  for (const PolarPoint& point : points) {
    table.rows.push_back({fmt::format("{:g}", point.mach), fmt::format("{:g}", point.alpha),
                          coefficient(point.forces.cl), coefficient(point.forces.cd), coefficient(point.forces.cm),
                          std::to_string(point.cycles), point.converged ? "yes" : "✗ no"});
    if (returns) table.rows.back().emplace_back(point.returning ? "back" : "out");
  }
  return table;
}

}  // namespace

std::string run_page(const ReportHeading& heading, const SolvedFlow& flow) {
  Page page(heading);
  page.verdict(flow.result.converged(), verdict_of(flow.result), effort_of(flow));
  page.cards(headline_figures(flow));
  page.notes();
  report::add_adaptation(page, flow);
  report::add_design(page, flow);
  report::add_gradients(page, flow);
  std::vector<report::Figure> levels = add_flow(page, flow);
  add_wall_forces(page, flow.result);
  add_mass_flows(page, flow.result, flow.problem);
  page.figures("Convergence", report::history_charts({{"", flow.result.history}}));
  page.figures("Coarse levels", std::move(levels));
  return std::move(page).finish();
}

std::string compare_page(const ReportHeading& heading, const TextTable& table, const std::vector<ComparedRun>& runs,
                         const SolvedFlow* flow) {
  Page page(heading);
  if (flow) page.cards(headline_figures(*flow));
  page.table(table);
  page.notes();
  std::vector<report::History> histories;
  for (const ComparedRun& run : runs) histories.push_back({run.label, run.history});
  page.figures("Convergence", report::history_charts(histories));
  if (flow) page.figures("Coarse levels", add_flow(page, *flow));
  return std::move(page).finish();
}

std::string polar_page(const ReportHeading& heading, const std::vector<PolarPoint>& points, bool fixed_lift) {
  Page page(heading);
  const auto failed =
      std::count_if(points.begin(), points.end(), [](const PolarPoint& point) { return !point.converged; });
  const std::string all = counted(std::ssize(points), "point");
  if (failed == 0) {
    page.verdict(true, "Converged", all + ".");
  } else {
    page.verdict(false, "Incomplete", fmt::format("{} of {} did not converge.", failed, all));
  }
  page.notes();
  page.figures("Forces", report::polar_charts(points, fixed_lift));
  page.heading("Points");
  page.table(polar_table(points));
  return std::move(page).finish();
}

}  // namespace fluctus

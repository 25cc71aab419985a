#include "studies/results/results.hpp"

#include <algorithm>

#include "case/settings/case_file.hpp"
#include "outputs/separation.hpp"
#include "studies/setup/ranks.hpp"
#include "studies/setup/units.hpp"
#include "studies/warnings/warnings.hpp"

namespace fluctus {

std::unique_ptr<OutputFolder> open_output(Setup& setup, const FlowSolver& solver, std::vector<std::string> names) {
  std::unique_ptr<OutputFolder> folder;
  if (setup.settings().output.directory.empty()) return folder;
  setup.settings().method.threads = solver.threads();  // it decides the last digits
  on_root(setup.context().communicator, [&] {
    std::vector<std::string> notes;
    folder = std::make_unique<OutputFolder>(setup.settings(), std::move(names), notes);
    for (const std::string& text : notes) setup.note(text);
  });
  return folder;
}

Result solve_case(const Setup& setup, FlowSolver& solver, Observer& observer) {
  Result result = solver.solve(observer);
  if (!setup.settings().is_gas() || result.fields.empty()) return result;
  result.fields = to_case_units(std::move(result.fields), setup.settings());
  for (MassFlow& flow : result.mass_flows) flow.outflow *= setup.problem().units.density * setup.problem().units.speed;
  const BoundaryFlow flow(setup, result);
  result.wall_forces = flow.wall_forces();
  result.mean_flows = flow.mean_flows();
  if (flow.flow().reynolds) {
    result.friction = flow.friction();
    if (setup.dimension() == 2)
      result.friction.separation = separation_points(setup.mesh(), setup.problem(), result.fields);
  }
  if (setup.settings().method.end_time || result.status == Status::diverged) return result;
  result.warnings = body_warnings(flow);
  if (flow.flow().reynolds) std::ranges::copy(viscous_warnings(flow), std::back_inserter(result.warnings));
  if (result.converged()) std::ranges::copy(unused_data_warnings(flow), std::back_inserter(result.warnings));
  return result;
}

Step last_step(const Result& result) {
  Step step = result.history.empty() ? Step{} : result.history.back();
  // After a divergence the result is the last good state, not the last step.
  step.residual_drop = result.residual_drop;
  step.forces = result.forces;
  step.alpha = result.alpha;
  step.time = result.time;
  return step;
}

Snapshot snapshot_of(const Setup& setup, const Step& step, double mach, std::vector<Field> fields) {
  Snapshot snapshot{static_cast<double>(step.cycle),
                    std::move(fields),
                    {{"cl", step.forces.cl},
                     {"cd", step.forces.cd},
                     {"cm", step.forces.cm},
                     {"mach_inf", mach},
                     {"alpha", step.alpha},
                     {"residual_drop", step.residual_drop}}};
  std::ranges::copy(unit_globals(setup.settings()), std::back_inserter(snapshot.globals));
  if (setup.settings().method.end_time) {
    snapshot.time = step.time;
    snapshot.globals.push_back({"physical_time", step.time});
  }
  return snapshot;
}

std::optional<double> mass_imbalance(const Problem& problem, const Result& result) {
  const auto is_open = [](const BoundaryCondition& c) { return c.type == BoundaryType::farfield; };
  if (std::any_of(problem.boundaries.begin(), problem.boundaries.end(), is_open)) return std::nullopt;
  double net = 0;
  double inflow = 0;
  for (const MassFlow& flow : result.mass_flows) {
    net += flow.outflow;
    inflow += std::max(0.0, -flow.outflow);
  }
  return inflow > 0 ? std::optional(net / inflow) : std::nullopt;
}

std::vector<Section> sections_of(const Setup& setup, const Result& result) {
  std::vector<double> stations = setup.settings().output.stations;
  if (stations.empty()) stations = {0.2, 0.35, 0.5, 0.65, 0.8, 0.95};
  std::vector<Section> sections = cut_sections(setup.mesh(), setup.problem(), result, stations);
  std::erase_if(sections, [](const Section& section) { return section.curves.empty(); });
  return sections;
}

Summary summary_of(const Setup& setup, const Method& method, Result result) {
  const Problem& problem = setup.problem();
  const std::optional<double> imbalance = mass_imbalance(problem, result);
  const Settings& settings = setup.settings();
  return {std::move(result),  problem.flow.equations,
          method.scheme.name, static_cast<std::size_t>(setup.size().nodes),
          problem.reference,  imbalance,
          settings.units,     settings.is_gas() ? std::optional(air_of(settings)) : std::nullopt};
}

ReportHeading report_heading(const Setup& setup, std::vector<std::string> warnings) {
  return {setup.context().title, settings_in_force(setup.settings(), setup.settings().output.directory), setup.notes(),
          std::move(warnings)};
}

void add_solution_file(OutputFolder* folder, const std::string& name, const Setup& setup,
                       std::span<const Snapshot> steps) {
  Communicator& communicator = setup.context().communicator;
  std::filesystem::path path;
  on_root(communicator, [&] { path = folder->stage(name); });
  if (communicator.rank() != 0) setup.write_solution({}, steps);
  on_root(communicator, [&] { setup.write_solution(path, steps); });
}

}  // namespace fluctus

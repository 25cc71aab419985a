#include "studies/results/run_files.hpp"

#include "case/settings/case_file.hpp"
#include "studies/design/mesh_motion.hpp"
#include "studies/results/csv.hpp"
#include "studies/results/json.hpp"
#include "studies/results/recorder.hpp"
#include "studies/results/results.hpp"
#include "studies/setup/ranks.hpp"
#include "studies/setup/units.hpp"

namespace fluctus {

namespace {

std::vector<Field> gradient_fields(const Summary& summary, int dimension) {
  std::vector<Field> fields;
  for (std::size_t k = 0; k < summary.gradients.size(); ++k) {
    const Gradient& gradient = summary.gradients[k];
    for (int d = 0; d < dimension; ++d) {
      Field& field = fields.emplace_back(Field{fmt::format("d{}_d{}", gradient.of, "xyz"[d]), {}});
      for (const Point& slope : gradient.points) field.values.push_back(slope[d]);
    }
    fields.push_back(summary.sensitivities[k]);
  }
  return fields;
}

/// Collective. Returns the fields, which are lent rather than copied.
std::vector<Field> add_solution(OutputFolder* folder, const Setup& setup, Recorder* recorder, const Summary& summary,
                                std::vector<Field> fields) {
  const Result& result = summary.result;
  const std::size_t of_flow = fields.size();
  std::vector<Snapshot> steps;
  steps.push_back(snapshot_of(setup, last_step(result), result.mach, std::move(fields)));
  if (recorder != nullptr) steps = recorder->finish(std::move(steps.back()));
  for (Field& field : folder != nullptr ? gradient_fields(summary, setup.dimension()) : std::vector<Field>()) {
    for (Snapshot& step : steps) step.fields.push_back({field.name, std::vector<double>(field.values.size())});
    steps.back().fields.back() = std::move(field);
  }
  add_solution_file(folder, "solution.exo", setup, steps);
  steps.back().fields.resize(of_flow);
  return std::move(steps.back().fields);
}

}  // namespace

Settings for_single_solves(Settings settings) {
  settings.polar = {};
  settings.compare = {};
  return settings;
}

void write_run(Setup& setup, std::unique_ptr<FlowSolver> solver, OutputFolder* folder, Recorder* recorder,
               Summary& summary) {
  const Context& context = setup.context();
  const OutputSettings& output = setup.settings().output;
  if (output.directory.empty()) return;
  const auto agglomerates = output.report && solver ? solver->agglomerates() : std::vector<std::vector<Index>>();
  std::vector<Field> of_slice;
  if (setup.is_sliced()) of_slice = to_case_units(solver->fields(), setup.settings());
  // This makes room for the output, and for the code of the libraries that write it.
  solver.reset();
  context.listener.solver_freed();
  on_root(context.communicator, [&] {
    if (!summary.gradients.empty()) {
      const Body body(setup.mesh(), setup.problem(), walls_with_forces(setup.problem()));
      for (const Gradient& gradient : summary.gradients)
        summary.sensitivities.push_back(
            {fmt::format("d{}_dn", gradient.of), surface_sensitivity(body, gradient.points)});
      folder->add("gradient.json", gradient_json(summary.gradients, setup.settings().method.target_cl.has_value()));
    }
  });
  std::vector<Field>& fields = setup.is_sliced() ? of_slice : summary.result.fields;
  fields = add_solution(folder, setup, recorder, summary, std::move(fields));
  on_root(context.communicator, [&] {
    if (setup.is_sliced() && setup.dimension() == 2 && output.report) {
      // The pictures of a plane flow show all its cells.
      summary.result.fields = setup.hold_whole(folder->staged("solution.exo"), summary.result.fields);
    }
    summary.sections = sections_of(setup, summary.result);
    add_tables_and_report(*folder, setup, setup.settings(), summary, agglomerates);
    summary.total_seconds = context.seconds_before + context.watch.seconds();
    folder->add("summary.json", summary_json(summary));
    if (recorder == nullptr || !recorder->passed_checkpoint()) folder->spare(checkpoint_name);
    folder->commit();
  });
}

std::vector<std::string> run_file_names() {
  return {"solution.exo", "history.csv",  "surface.csv",   "sections.csv",
          "report.html",  "summary.json", "gradient.json", checkpoint_name};
}

void add_tables_and_report(OutputFolder& folder, const Setup& setup, const Settings& settings, const Summary& summary,
                           const std::vector<std::vector<Index>>& agglomerates) {
  const Result& result = summary.result;
  folder.add("history.csv", history_csv(result.history));
  folder.add("surface.csv", surface_csv(setup.mesh(), setup.problem(), result.fields));
  if (!summary.sections.empty()) folder.add("sections.csv", sections_csv(summary.sections));
  if (settings.output.report) {
    const SolvedFlow flow{setup.mesh(),
                          setup.problem(),
                          result,
                          agglomerates,
                          summary.sections,
                          setup.measured(),
                          summary.gradients,
                          summary.sensitivities,
                          summary.design ? &*summary.design : nullptr,
                          summary.adaptation ? &*summary.adaptation : nullptr};
    const ReportHeading heading{setup.context().title, settings_in_force(settings, settings.output.directory),
                                setup.notes(), result.warnings};
    folder.add("report.html", run_page(heading, flow));
  }
}

}  // namespace fluctus

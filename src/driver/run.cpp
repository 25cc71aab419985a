#include "driver/commands.hpp"
#include "driver/json.hpp"
#include "driver/ranks.hpp"
#include "driver/recorder.hpp"
#include "driver/results.hpp"
#include "driver/run_files.hpp"

namespace fluctus {
namespace {

void add_solution(OutputFolder& folder, const Setup& setup, Recorder& recorder, Result& result) {
  // The fields are lent rather than copied.
  std::vector<Snapshot> steps =
      recorder.finish(snapshot_of(setup, last_step(result), result.mach, std::move(result.fields)));
  setup.write_solution(folder.stage("solution.exo"), steps);
  result.fields = std::move(steps.back().fields);
}

}  // namespace

Summary run(Settings settings, const Context& context, const Mesh* mesh) {
  settings.polar = {};
  settings.compare = {};
  Setup setup(std::move(settings), context, mesh);
  const Method method = setup.settings().method;
  std::unique_ptr<FlowSolver> solver = setup.make_solver(method);
  const std::unique_ptr<OutputFolder> folder = open_output(setup, *solver, run_file_names());

  Recorder recorder(setup, *solver, folder.get());
  context.listener.begin("", *solver);
  Summary summary = summary_of(setup, method, solve_case(setup, *solver, recorder));
  context.listener.end(summary.result);

  const OutputSettings& output = setup.settings().output;
  if (output.directory.empty()) return summary;
  const auto agglomerates = output.report ? solver->agglomerates() : std::vector<std::vector<Index>>();
  // This makes room for the output, and for the code of the libraries that write it.
  solver.reset();
  context.listener.solver_freed();
  on_root(context.communicator, [&] {
    add_solution(*folder, setup, recorder, summary.result);
    summary.sections = sections_of(setup, summary.result);
    add_tables_and_report(*folder, setup, setup.settings(), summary, agglomerates);
    summary.total_seconds = context.seconds_before + context.watch.seconds();
    folder->add("summary.json", summary_json(summary));
    if (!recorder.passed_checkpoint()) folder->spare(checkpoint_name);
    folder->commit();
  });
  return summary;
}

}  // namespace fluctus

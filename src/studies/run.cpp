#include "studies/adaptation.hpp"
#include "studies/commands.hpp"
#include "studies/gradients.hpp"
#include "studies/results/results.hpp"
#include "studies/results/run_files.hpp"

namespace fluctus {
namespace {

Summary solve_adapted(Setup& setup) {
  prepare_for_gradients(setup);
  std::unique_ptr<FlowSolver> solver = setup.make_solver(setup.settings().method);
  const std::unique_ptr<OutputFolder> folder = open_output(setup, *solver, run_file_names());
  Summary summary = adapt(setup, std::move(solver));
  write_run(setup, nullptr, folder.get(), nullptr, summary);
  return summary;
}

Summary solve_once(Settings settings, const Context& context, const Mesh* mesh, bool with_gradients) {
  const Holding holding = holding_for(settings, context.communicator);
  Setup setup(for_single_solves(std::move(settings)), context, mesh, with_gradients ? Holding::whole : holding);
  if (with_gradients) {
    prepare_for_gradients(setup);
    adapt_in_advance(setup);
  } else if (setup.settings().adapt.tolerance) {
    return solve_adapted(setup);
  }
  const Method method = setup.settings().method;
  std::unique_ptr<FlowSolver> solver = setup.make_solver(method);
  const std::unique_ptr<OutputFolder> folder = open_output(setup, *solver, run_file_names());
  Recorder recorder(setup, *solver, folder.get());
  context.listener.begin("", *solver);
  Summary summary = summary_of(setup, method, solve_case(setup, *solver, recorder));
  context.listener.end(summary.result);
  if (with_gradients && summary.result.status < Status::interrupted)
    summary.gradients = gradients_of(setup, *solver, setup.settings().gradient.of);
  write_run(setup, std::move(solver), folder.get(), &recorder, summary);
  return summary;
}

}  // namespace

Summary run(Settings settings, const Context& context, const Mesh* mesh) {
  return solve_once(std::move(settings), context, mesh, false);
}

Summary gradient(Settings settings, const Context& context) {
  return solve_once(std::move(settings), context, nullptr, true);
}

}  // namespace fluctus

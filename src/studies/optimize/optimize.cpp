#include "mesh/generators/generate.hpp"
#include "studies/adaptation.hpp"
#include "studies/commands.hpp"
#include "studies/gradients.hpp"
#include "studies/optimize/designer.hpp"
#include "studies/results/results.hpp"
#include "studies/results/run_files.hpp"
#include "studies/setup/ranks.hpp"

namespace fluctus {
namespace {

/// The case's own free stream becomes the first flight's.
void take_first_flight(Settings& settings) {
  if (settings.method.change_after) throw InputError("flow.change_after is for one run, not for an optimisation");
  const Flight first = flights_of(settings).front();
  if (first.mach > 0) settings.mach = first.mach;
  settings.flow.alpha = first.alpha;
  settings.method.target_cl = first.cl;
  // A search would turn the error of the usual inviscid mesh into a false thrust.
  const bool is_airfoil = is_airfoil_shape(settings.mesh.shape);
  if (is_airfoil && settings.mesh.size.empty() && !settings.flow.reynolds) settings.mesh.size = {320, 64};
}

/// Rank 0 leads the search, and tells the others which flight to fly from which angle.
class Crew {
 public:
  Crew(Setup& setup, std::vector<Flight>& flights) : setup_(setup), flights_(flights) {}

  Flown lead(const Mesh& mesh, std::size_t flight, double alpha) {
    order({static_cast<double>(flight), alpha});
    return fly(setup_, mesh, alpha, flights_[flight]);
  }
  void dismiss() { order({-1, 0}); }
  void follow() {
    for (Order next = order({}); next[0] >= 0; next = order({}))
      fly(setup_, {}, next[1], flights_[static_cast<std::size_t>(next[0])]);
  }

 private:
  using Order = std::array<double, 2>;
  Order order(Order given) {
    setup_.context().communicator.sum(given.data(), given.size());
    return given;
  }

  Setup& setup_;
  std::vector<Flight>& flights_;
};

/// Lets the last solve finish after Ctrl-C, since it starts from its own solution and the results need it.
class Unstoppable final : public Observer {};

}  // namespace

DesignOutcome optimize(Settings settings, const Context& context) {
  Communicator& communicator = context.communicator;
  on_root(communicator, [&] { take_first_flight(settings); });
  Setup setup(for_single_solves(std::move(settings)), context);
  prepare_for_gradients(setup);
  adapt_in_advance(setup);
  std::vector<Flight> flights = flights_of(setup.settings());
  for (Flight& flight : flights) flight.adjoints = adjoints_for(setup.settings().design, flight);
  Crew crew(setup, flights);
  std::optional<Designer> designer;
  on_root(communicator, [&] {
    setup.replace_mesh(setup.mesh());
    designer.emplace(setup, flights, [&](const Mesh& mesh, std::size_t flight, double alpha) {
      return crew.lead(mesh, flight, alpha);
    });
  });
  setup.settings().design.resume = false;  // case.toml repeats the whole search
  std::unique_ptr<FlowSolver> solver = setup.make_solver(setup.settings().method);
  std::vector<std::string> names = run_file_names();
  const std::array own_names{"design.csv", "optimized.dat", "optimized.exo", design_state_name};
  names.insert(names.end(), own_names.begin(), own_names.end());
  const std::unique_ptr<OutputFolder> folder = open_output(setup, *solver, std::move(names));
  context.listener.begin("design", *solver);
  solver.reset();

  if (designer) {
    designer->search(setup.settings().output.directory);
    crew.dismiss();
  } else {
    crew.follow();
  }

  Flight& first = flights.front();
  double status = 0;
  const Mesh none;
  on_root(communicator, [&] {
    for (const char* name : own_names) {
      if (folder) folder->spare(name);
    }
    status = static_cast<double>(designer->status);
    if (!designer->best) return;
    Mesh mesh = setup.mesh();
    mesh.points = designer->best->points;
    setup.replace_mesh(std::move(mesh));
    first.fields = designer->best->fields;
    first.alpha = designer->best->step.alphas.front();
  });
  broadcast(communicator, status);
  broadcast(communicator, first.alpha);
  Method method = setup.settings().method;
  DesignOutcome outcome{{}, static_cast<Status>(status)};
  if (outcome.status == Status::interrupted) method.max_cycles = 5;
  solver = solver_for(setup, designer ? setup.mesh() : none, method, first, first.alpha);

  Unstoppable observer;
  outcome.summary = summary_of(setup, method, solve_case(setup, *solver, observer));
  if (designer)
    outcome.trouble = designer->best ? designer->trouble : "the search could not start: " + designer->trouble;
  if (designer && designer->best) {
    outcome.summary.design = std::move(designer->story);
    std::ranges::copy_if(designer->best->gradients, std::back_inserter(outcome.summary.gradients),
                         [&](const Gradient& gradient) { return !first.cl || gradient.of != "cl"; });
  }
  if (outcome.status == Status::converged) {
    outcome.status = outcome.summary.result.status;
    outcome.trouble = outcome.summary.result.message;
  }
  write_run(setup, std::move(solver), folder.get(), nullptr, outcome.summary);
  return outcome;
}

}  // namespace fluctus

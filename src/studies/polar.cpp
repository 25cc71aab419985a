#include <fmt/core.h>

#include <algorithm>

#include "base/files/atomic_file.hpp"
#include "studies/adaptation.hpp"
#include "studies/commands.hpp"
#include "studies/gradients.hpp"
#include "studies/prediction.hpp"
#include "studies/results/csv.hpp"
#include "studies/results/results.hpp"
#include "studies/results/text.hpp"
#include "studies/setup/ranks.hpp"
#include "studies/setup/units.hpp"
#include "studies/sweep.hpp"

namespace fluctus {
namespace {

/// The points so far, for a sweep that is killed.
constexpr const char* partial_name = "polar.partial.csv";

/// Fills in the sweeps, and puts the free stream at their start.
void complete_sweeps(Settings& settings) {
  PolarSettings& polar = settings.polar;
  if (!settings.is_gas() || settings.method.end_time)
    throw InputError("a polar needs steady flow and the Euler equations");
  if (settings.method.change_after) throw InputError("flow.change_after is for one run, not for a polar");
  if (polar.alpha.empty() && polar.mach.empty()) {
    throw InputError(
        "a polar needs angles or Mach numbers to sweep\nadd --alpha=-2:4:0.5 or --mach 0.7,0.8, for example");
  }
  if (settings.method.target_cl && polar.alpha.size() > 1) {
    throw InputError(
        "flow.target_cl sets the angle, so the angle cannot be swept\nsweep the Mach number, or leave out --cl");
  }
  if (std::count(polar.mach.begin(), polar.mach.end(), 0.0) > 0) throw InputError("polar.mach must be above 0");
  if (polar.alpha.size() * polar.mach.size() > max_polar_points) {
    throw InputError(fmt::format("a polar has at most {} points", max_polar_points));
  }
  if (!polar.mach.empty()) settings.mach = polar.mach.front();
  if (!polar.alpha.empty()) settings.flow.alpha = polar.alpha.front();
}

std::string solution_name(std::size_t point) { return fmt::format("point-{:03}.exo", point + 1); }
std::string surface_name(std::size_t point) { return fmt::format("point-{:03}.csv", point + 1); }

std::vector<std::string> file_names(const PolarSettings& polar, std::size_t points) {
  std::vector<std::string> names{"polar.csv", "report.html", partial_name};
  for (std::size_t i = 0; polar.solutions && i < points; ++i)
    names.insert(names.end(), {solution_name(i), surface_name(i)});
  return names;
}

class Sweeper {
 public:
  Sweeper(Setup& setup, FlowSolver& solver) : setup_(setup), solver_(solver) {}

  Result solve(const SweepPoint& point) {
    const bool first = solved_++ == 0;
    const bool warm = !first && last_converged_ && !point.starts_sweep;
    const bool fixed_lift = setup_.settings().method.target_cl.has_value();
    if (!first) solver_.set_free_stream(point.mach, fixed_lift && warm ? last_alpha_ : point.alpha);
    if (!first && !warm) solver_.reset();
    const double place = point.mach + point.alpha;  // a sweep varies only one of them
    if (!warm) prediction_.clear();
    if (prediction_.is_ready()) solver_.restart(prediction_.at(place, setup_.context().communicator));
    setup_.context().listener.begin(
        fixed_lift ? fmt::format("Mach {}", point.mach) : fmt::format("Mach {}, alpha {}", point.mach, point.alpha),
        solver_);
    Result result = solve_case(setup_, solver_, setup_);
    if (warm && (result.status == Status::diverged || result.status == Status::stalled)) {
      setup_.note(fmt::format("at Mach {} and {:.4g} degrees the warm start {}; starting again from the free stream",
                              point.mach, result.alpha, name_of(result.status)));
      const int spent = result.cycles;
      solver_.set_free_stream(point.mach, point.alpha);
      solver_.reset();
      result = solve_case(setup_, solver_, setup_);
      result.cycles += spent;
    }
    setup_.context().listener.end(result);
    if (result.converged() && !fixed_lift) prediction_.add(place, solver_.fields());
    last_converged_ = result.converged();
    last_alpha_ = result.alpha;
    return result;
  }

 private:
  Setup& setup_;
  FlowSolver& solver_;
  Prediction prediction_;
  std::size_t solved_ = 0;
  bool last_converged_ = false;
  double last_alpha_ = 0;
};

/// Each point has a mesh of its own, from the first, which rank 0 keeps.
Result solve_adapted(Setup& setup, const SweepPoint& point, Mesh& first_mesh) {
  prepare_for_gradients(setup);
  on_root(setup.context().communicator, [&] {
    if (first_mesh.points.empty()) first_mesh = setup.mesh();
    setup.replace_mesh(first_mesh);
  });
  setup.set_free_stream(point.mach, point.alpha);
  return adapt(setup, setup.make_solver(setup.settings().method)).result;
}

/// Tells each kind of warning once, at the first point that has it. Warnings of a kind end in the same advice.
class SweepWarnings {
 public:
  void add(const Result& result) {
    for (const std::string& warning : result.warnings) {
      const std::size_t end = std::min(warning.find('\n'), warning.size());
      const auto kind = std::ranges::find(kinds_, warning.substr(end), &Kind::advice);
      if (kind != kinds_.end()) {
        ++kind->more;
      } else {
        kinds_.push_back({fmt::format("at Mach {} and {:.4g} degrees", result.mach, result.alpha),
                          warning.substr(0, end), warning.substr(end)});
      }
    }
  }

  [[nodiscard]] std::vector<std::string> texts() const {
    std::vector<std::string> texts;
    for (const auto& [point, finding, advice, more] : kinds_)
      texts.push_back(fmt::format("{}{}, {}{}", point,
                                  more > 0 ? fmt::format(" (and at {})", counted(more, "later point")) : "", finding,
                                  advice));
    return texts;
  }

 private:
  struct Kind {
    std::string point;
    std::string finding;
    std::string advice;
    std::size_t more = 0;
  };
  std::vector<Kind> kinds_;
};

/// Collective; the folder is on rank 0. Only a mesh in slices needs the solver.
void record_point(OutputFolder* folder, Setup& setup, const FlowSolver* solver, const std::vector<PolarPoint>& points,
                  Result result) {
  const bool keeps_solutions = setup.settings().polar.solutions;
  on_root(setup.context().communicator, [&] {
    write_file(folder->path(partial_name), polar_csv(points));
    if (keeps_solutions)
      folder->add(surface_name(points.size() - 1), surface_csv(setup.mesh(), setup.problem(), result.fields));
  });
  if (!keeps_solutions) return;
  if (setup.is_sliced()) result.fields = to_case_units(solver->fields(), setup.settings());
  const Snapshot state = snapshot_of(setup, last_step(result), result.mach, std::move(result.fields));
  add_solution_file(folder, solution_name(points.size() - 1), setup, {&state, 1});
  setup.drop_mesh_if_distributed();
}

}  // namespace

PolarOutcome polar(Settings settings, const Context& context) {
  settings.compare = {};
  on_root(context.communicator, [&] { complete_sweeps(settings); });
  const Holding holding = holding_for(settings, context.communicator);
  Setup setup(std::move(settings), context, nullptr, holding);
  const Settings& in_force = setup.settings();
  const std::vector<SweepPoint> plan = plan_sweeps(in_force);
  std::unique_ptr<FlowSolver> solver = setup.make_solver(in_force.method);
  const std::unique_ptr<OutputFolder> folder = open_output(setup, *solver, file_names(in_force.polar, plan.size()));

  PolarOutcome outcome{Status::converged, {}, plan.size()};
  std::optional<Sweeper> sweeper;
  Mesh first_mesh;
  if (in_force.adapt.tolerance) {
    solver.reset();  // it has settled the number of threads, and would only take memory
  } else {
    sweeper.emplace(setup, *solver);
  }
  SweepWarnings warnings;
  for (const SweepPoint& point : plan) {
    Result result = sweeper ? sweeper->solve(point) : solve_adapted(setup, point, first_mesh);
    const Status status = result.status;
    outcome.status = worse(outcome.status, status);
    if (!result.converged()) {
      outcome.failures.push_back(fmt::format("Mach {}, alpha {:.6g}: {}", result.mach, result.alpha, result.message));
    }
    warnings.add(result);
    outcome.points.push_back(
        {result.mach, result.alpha, result.forces, result.converged(), result.cycles, point.returning});
    if (!in_force.output.directory.empty())
      record_point(folder.get(), setup, solver.get(), outcome.points, std::move(result));
    if (status == Status::interrupted) break;
  }
  outcome.warnings = warnings.texts();
  on_root(context.communicator, [&] {
    if (!folder) return;
    folder->add("polar.csv", polar_csv(outcome.points));
    if (in_force.output.report) {
      folder->add("report.html", polar_page(report_heading(setup, outcome.warnings), outcome.points,
                                            in_force.method.target_cl.has_value()));
    }
    folder->commit();
  });
  return outcome;
}

}  // namespace fluctus

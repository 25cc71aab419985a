#include "solver/time_stepping.hpp"

#include <fmt/core.h>

namespace fluctus {
namespace {

/// The longest step with a Courant number of at most 1 everywhere.
double unit_step(System& system, std::vector<double>& radii) {
  const mg::Level& level = system.fine();
  level.equations.radii(level.u.data(), radii.data());
  double fastest = 0;
  for (Index i = 0; i < level.grid.owned(); ++i) fastest = std::max(fastest, radii[i] / level.grid.volumes[i]);
  system.communicator().max(&fastest, 1);
  return 1 / fastest;
}

/// Shu and Osher's three-stage scheme is a convex mix of forward Euler steps, so it keeps their monotonicity.
void take_step(mg::Level& level, mg::Vector& start, double step) {
  level.copy(level.u, start);
  for (const double kept : {0.0, 0.75, 1.0 / 3}) {
    if (kept > 0) level.update_residual();
    const std::size_t width = level.width;
    level.for_each_entry([&](std::size_t k) {
      level.u[k] = kept * start[k] + (1 - kept) * (level.u[k] - step * level.r[k] / level.grid.volumes[k / width]);
    });
  }
}

}  // namespace

Status advance_in_time(const Method& method, System& system, Progress& progress) {
  const double end = method.end_time.value_or(0);
  double& time = progress.result.time;
  const auto record = [&](Step step) {
    step.time = time;
    progress.record(step, Phase::time);
  };
  std::vector<double> radii(system.fine().grid.nodes());
  mg::Vector start = system.fine().make_vector();
  double cfl = method.time_cfl;
  record(system.measure());
  while (time < end) {
    if (progress.interrupted()) return Status::interrupted;
    if (method.max_cycles && progress.result.cycles >= *method.max_cycles) return Status::cycle_limit;
    const double speed = system.problem().units.speed;
    const double step = cfl * unit_step(system, radii) / speed;
    take_step(system.fine(), start, speed * std::min(step, end - time));
    const std::string trouble = system.inadmissible_place();
    if (trouble.empty()) {
      time = std::min(time + step, end);
      record(system.measure());
      continue;
    }
    system.fine().copy(start, system.fine().u);
    system.measure();
    cfl /= 2;
    if (cfl < method.time_cfl / 20) {
      progress.result.message =
          fmt::format("the solution became impossible at {} at time {:g}, even with short steps", trouble, time);
      return Status::diverged;
    }
    progress.note(fmt::format(
        "the solution became impossible at {}; repeating the step with a Courant number of {:.3g}", trouble, cfl));
  }
  return Status::converged;
}

}  // namespace fluctus

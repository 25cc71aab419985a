#include "solver/steady.hpp"

namespace fluctus {

SteadySolver::SteadySolver(System& system, const Method& method)
    : system_(system), method_(method), cycles_(system, method.multigrid) {}

Status SteadySolver::converge(const Goal& goal, Progress& progress) {
  int limit = method_.max_cycles.value_or(progress.result.cycles + cycles_.usual_limit());
  if (goal.cycles) limit = std::min(limit, *goal.cycles);
  Step step = cycles_.begin(goal.cold, progress);
  if (progress.result.history.empty()) progress.record(step, Phase::multigrid);
  while (step.residual_drop > goal.tolerance || cycles_.at_first_order()) {
    if (progress.interrupted()) return Status::interrupted;
    if (progress.result.cycles >= limit) return Status::cycle_limit;
    const Cycles::Health health = cycles_.cycle(progress);
    if (health == Cycles::Health::diverged) return Status::diverged;
    if (health == Cycles::Health::stuck) return Status::stalled;
    step = progress.last();
  }
  return Status::converged;
}

}  // namespace fluctus

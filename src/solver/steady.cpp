#include "solver/steady.hpp"

#include <fmt/core.h>

#include <utility>

namespace fluctus {
namespace {

Preconditioner preconditioner_of(const Method& method) {
  const bool wants_muelu = method.solver == SolverMethod::newton || !method.newton.muelu.empty();
  return method.newton.preconditioner.value_or(wants_muelu ? Preconditioner::muelu : Preconditioner::multigrid);
}

bool is_spent(const SteadySolver::Goal& goal, const Result& result) {
  return goal.cycles && result.cycles + result.newton_steps >= *goal.cycles;
}

}  // namespace

SteadySolver::SteadySolver(System& system, const Method& method)
    : system_(system), method_(method), cycles_(system, method.multigrid) {
  if (method.solver == SolverMethod::multigrid || (method.newton.belos.empty() && method.newton.muelu.empty())) return;
  try {
    load_newton();                  // now, so that a bad parameter is told before any work is done
  } catch (const LinearFailure&) {  // NOLINT(bugprone-empty-catch): it is told if Newton is needed
  }
}

void SteadySolver::load_newton() {
  if (!newton_) newton_.emplace(system_, preconditioner_of(method_), method_.newton);
}

Status SteadySolver::converge(const Goal& goal, Progress& progress) {
  using enum Cycles::Health;
  const Result& result = progress.result;
  const int limit = method_.max_cycles.value_or(result.cycles + cycles_.usual_limit());
  Step step = cycles_.begin(goal.cold);
  if (result.history.empty()) progress.record(step, Phase::multigrid);
  Handover handover(method_, system_, goal.tolerance);
  for (Cycles::Health health = converging;; health = cycles_.cycle(progress), step = progress.last()) {
    if (system_.governing_drop() <= goal.tolerance) return Status::converged;
    const bool must_stop = progress.interrupted() || result.cycles >= limit || is_spent(goal, result);
    if (!must_stop && result.newton_steps < method_.newton.max_steps) {
      if (const std::optional<std::string> reason = handover.watch(step.residual_drop, health)) {
        if (const std::optional<Status> status = run_newton(*reason, goal, progress)) return *status;
      }
    }
    if (health == diverged) return Status::diverged;
    if (health == stuck) return Status::stalled;
    if (progress.interrupted()) return Status::interrupted;
    if (must_stop) return Status::cycle_limit;
  }
}

std::optional<Status> SteadySolver::run_newton(const std::string& reason, const Goal& goal, Progress& progress) {
  if (!reason.empty()) progress.note(reason + "; handing over to Newton");
  std::string verdict_of_cycles = std::exchange(progress.result.message, {});
  std::string failure;
  cycles_.end();
  cycles_.multigrid().drop_smoothers();
  try {
    load_newton();
    newton_->begin();
    if (const std::optional<Status> status = take_newton_steps(goal, progress, failure)) return status;
    newton_->return_to_best();
  } catch (const LinearFailure& error) {
    failure = error.what();
  }
  progress.note(fmt::format("Newton stops because {}; going back to cycles", failure));
  cycles_.resume();
  progress.result.message = std::move(verdict_of_cycles);
  return {};
}

std::optional<Status> SteadySolver::take_newton_steps(const Goal& goal, Progress& progress, std::string& failure) {
  while (progress.result.newton_steps < method_.newton.max_steps) {
    failure = newton_->step(goal.tolerance, progress);
    if (system_.governing_drop() <= goal.tolerance) return Status::converged;
    if (!failure.empty()) return {};
    if (newton_->at_round_off()) return Status::stalled;
    if (progress.interrupted()) return Status::interrupted;
    if (is_spent(goal, progress.result)) return Status::cycle_limit;
  }
  failure = fmt::format("the limit of {} Newton steps was reached", method_.newton.max_steps);
  if (method_.solver != SolverMethod::newton) return {};
  progress.result.message = failure;
  return Status::cycle_limit;
}

}  // namespace fluctus

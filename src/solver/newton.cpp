#include "solver/newton.hpp"

#include <algorithm>
#include <cmath>

namespace fluctus {
namespace {

constexpr double lowest_cfl = 0.1;
constexpr double slow_reduction = 0.3;
constexpr double failed_reduction = 0.9;
constexpr int most_linear_failures = 3;
constexpr double boldest_growth = 3;
constexpr int most_bold_misses = 3;
constexpr int patience = 30;  // steps in which the residual has to halve
constexpr double stalest_drift = 0.1;

}  // namespace

Newton::Newton(System& system, Preconditioner preconditioner, const NewtonOptions& options)
    : system_(system),
      krylov_(make_gmres(layout_of(system), options.belos)),
      preconditioner_(make_preconditioner(system, preconditioner, options.muelu)),
      equations_(system),
      best_(system.fine().make_vector()) {}

void Newton::begin() {
  system_.fine().copy(system_.fine().u, best_);
  best_drop_ = milestone_drop_ = drop_ = system_.measure().residual_drop;
  cfl_ = std::max(10 / drop_, 5.0);
  last_factor_ = 0.1;
  prepared_cfl_ = 0;
  since_milestone_ = since_best_ = 0;
  bold_ = true;
  linear_failures_ = 0;
}

void Newton::return_to_best() {
  system_.fine().copy(best_, system_.fine().u);
  system_.measure();
}

// A linear solve need be no better than the step is likely to be (Eisenstat and Walker), nor than the goal asks.
double Newton::linear_tolerance(double tolerance) const {
  return std::clamp(0.3 * std::max(last_factor_, tolerance / drop_), 3e-3, 0.1);
}

void Newton::prepare_preconditioner() {
  // Without some pseudo-time, incomplete factorisations and coarse levels are unstable.
  const double cfl = std::min(cfl_, 1e3);
  double drift = system_.equations().drift();
  system_.communicator().max(&drift, 1);
  const bool fits = cfl >= 0.5 * prepared_cfl_ && cfl <= 5 * prepared_cfl_ && drift < stalest_drift;
  if (fits && preconditioner_->is_dear()) return;
  preconditioner_->prepare(cfl);
  prepared_cfl_ = cfl;
}

// A shock moves fastest by full steps, although they raise the residual for a while. With a limiter they may go round
// in circles instead, and then every step has to lower it until it has halved.
Newton::Trial Newton::search_line(double norm) {
  for (const double share : {1.0, 0.5, 0.25, 0.1}) {
    equations_.move(share);
    const Step step = system_.measure();
    if (equations_.norm() < (bold_ ? boldest_growth : 1 - 1e-3 * share) * norm) return {share, step};
  }
  return {};
}

void Newton::adapt_cfl(double share, double linear_reduction) {
  if (share < 0.2) {
    cfl_ = 0.1 * std::min(cfl_, 1e4);
  } else if (share < 0.4 || linear_reduction > slow_reduction) {
    cfl_ *= 0.7;
  } else {
    cfl_ = std::min(cfl_ * (share < 1 ? 1.5 : std::max(3.0, 1 / last_factor_)), 1e3 / drop_);
  }
}

void Newton::follow_residual() {
  ++since_best_;
  ++since_milestone_;
  if (drop_ < 0.97 * best_drop_) since_best_ = 0;
  if (drop_ < best_drop_) {
    system_.fine().copy(system_.fine().u, best_);
    best_drop_ = drop_;
  }
  if (drop_ < 0.5 * milestone_drop_) {
    milestone_drop_ = drop_;
    since_milestone_ = 0;
    bold_ = true;
  }
  bold_ = bold_ && since_best_ < most_bold_misses;
}

bool Newton::at_round_off() const { return since_milestone_ >= 3 && system_.is_round_off(drop_); }

std::string Newton::step(double tolerance, Progress& progress) {
  const double norm = equations_.begin(cfl_);
  const double wanted = linear_tolerance(tolerance);
  LinearOutcome linear;
  try {
    prepare_preconditioner();
    linear = equations_.solve(*krylov_, *preconditioner_, wanted);
  } catch (const LinearFailure& failure) {
    return failure.what();
  }
  progress.result.krylov_iterations += linear.iterations;
  linear_failures_ = linear.reduction < failed_reduction ? 0 : linear_failures_ + 1;
  Trial trial = linear_failures_ == 0 ? search_line(norm) : Trial{};
  if (trial.share == 0) {
    equations_.move(0);
    trial.step = system_.measure();
  }
  progress.record(trial.step, Phase::newton);
  last_factor_ = trial.step.residual_drop / drop_;
  drop_ = trial.step.residual_drop;
  adapt_cfl(trial.share, linear.reduction);
  follow_residual();
  if (linear_failures_ == most_linear_failures) return "GMRES does not reduce the residual";
  if (cfl_ < lowest_cfl) return "no step reduces the residual";
  if (since_milestone_ > patience) return "the residual has stalled";
  return {};
}

}  // namespace fluctus

#include "solver/fixed_lift.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

namespace fluctus {
namespace {

constexpr double lift_tolerance = 2e-6;
constexpr double longest_step = 2;  // degrees
constexpr double highest_angle = 30;
constexpr int most_trials = 40;

/// Of a thin airfoil, per degree, with the sonic singularity rounded off.
double first_slope(double mach) {
  return (mach < 1 ? 2 * std::numbers::pi : 4) / std::max(std::sqrt(std::abs(1 - mach * mach)), 0.5) *
         std::numbers::pi / 180;
}

struct Trial {
  double alpha;
  double excess;  ///< of lift over the target
};

}  // namespace

Status find_angle(double target_cl, const SteadySolver::Goal& goal, SteadySolver& steady, System& system,
                  Progress& progress) {
  const Flow& flow = system.problem().flow;
  double slope = first_slope(flow.mach);
  SteadySolver::Goal trial_goal{std::max(goal.tolerance, 1e-3), goal.cold, {}};
  std::optional<Trial> before;
  for (int trials = 0; trials < most_trials && std::abs(flow.alpha) < highest_angle; ++trials) {
    if (const Status status = steady.converge(trial_goal, progress); status != Status::converged) return status;
    const Trial now{flow.alpha, system.measure().forces.cl - target_cl};
    if (std::abs(now.excess) < lift_tolerance) {
      if (trial_goal.tolerance <= goal.tolerance) return Status::converged;
      trial_goal = {goal.tolerance, false, {}};
      continue;
    }
    if (before && now.alpha != before->alpha) {
      // Loose solves make the secant noisy, so the slope may change by a bounded factor only.
      slope = std::clamp((now.excess - before->excess) / (now.alpha - before->alpha), slope / 3, slope * 3);
    }
    before = now;
    system.set_free_stream(flow.mach, now.alpha - std::clamp(now.excess / slope, -longest_step, longest_step));
    trial_goal = {std::min(trial_goal.tolerance, 1e-3 * std::abs(now.excess)), false, {}};
  }
  progress.result.message =
      fmt::format("no angle was found that gives a lift of {:g}; the last one tried, {:.4g} degrees, gives {:.5g}",
                  target_cl, progress.last().alpha, progress.last().forces.cl);
  system.set_free_stream(flow.mach, progress.last().alpha);
  return Status::stalled;
}

}  // namespace fluctus

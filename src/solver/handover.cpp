#include "solver/handover.hpp"

#include <fmt/core.h>

#include <cmath>

namespace fluctus {
namespace {

constexpr int most_attempts = 2;

/// Above this residual drop shocks may still be moving, which takes Newton many short steps.
constexpr double settled_drop = 1e-3;

// Newton's costs with our own multigrid as its preconditioner, in implicit W-cycles, on flows that cycles find hard.
constexpr double cost_of_settling = 22;
constexpr double cost_of_each_order = 6;
/// Loading Trilinos takes as long as a cycle on so many unknowns.
constexpr double unknowns_worth_loading = 2e5;
constexpr double cost_of_starting = 1.5;
/// Of an explicit W-cycle; and of a step on one grid, where Newton needs more iterations too.
constexpr double explicit_cost = 0.27;
constexpr double single_grid_cost = 0.35;
/// Cycles over which their rate is judged. Fewer would take a moving shock for slow convergence.
constexpr int implicit_window = 12;
constexpr int explicit_window = 60;

}  // namespace

Handover::Handover(const Method& method, const System& system, double tolerance)
    : solver_(method.solver),
      tolerance_(tolerance),
      round_off_(system.round_off_drop()),
      has_coarse_levels_(system.domain().levels.size() > 1) {
  const bool implicit = method.multigrid.smoother == SmootherKind::implicit;
  window_ = implicit ? implicit_window : explicit_window;
  cycle_cost_ = (implicit ? 1 : explicit_cost) * (has_coarse_levels_ ? 1 : single_grid_cost);
  const double unknowns = static_cast<double>(system.domain().levels.front().total_nodes) * system.fine().width;
  start_cost_ = cost_of_starting + unknowns_worth_loading / unknowns;
}

std::optional<std::string> Handover::watch(double drop, Cycles::Health health) {
  if (solver_ == SolverMethod::multigrid) return {};
  lowest_.push_back(lowest_.empty() ? drop : std::min(drop, lowest_.back()));
  if (health == Cycles::Health::stalled) last_stall_ = cycles();
  std::optional<std::string> why = reason(health);
  if (why) {
    ++attempts_;
    lowest_.clear();
    last_stall_ = 0;
  }
  return why;
}

bool Handover::is_near() const {
  const double drop = lowest_.back();
  return !has_coarse_levels_ || drop < std::max(0.1 * settled_drop, std::sqrt(tolerance_)) ||
         cycles() >= (drop < 10 * settled_drop ? window_ : 2 * window_);
}

std::optional<std::string> Handover::reason(Cycles::Health health) const {
  using enum Cycles::Health;
  if (health == diverged) return "the cycles have diverged";
  if (attempts_ >= most_attempts) return {};
  if (solver_ == SolverMethod::newton && attempts_ == 0)
    return is_near() || health == stalled || health == stuck ? std::optional("") : std::nullopt;
  if (health == stuck) return "the cycles have stalled";
  if (health == travelling) return {};
  // Cycles that stall change their settings, which often cures them. The rate will soon tell.
  if (cycles() < last_stall_ + window_ / 2) return {};

  // After each failure of Newton, the cycles get longer.
  const int window = window_ << attempts_;
  // The first cycles are slow on any shocked flow, and say little about the rest.
  if (cycles() < window + window_ * (lowest_.back() < 10 * settled_drop ? 0.5 : 1.5)) return {};
  const auto rate_over = [&](int span) { return std::log10(lowest_[cycles() - span] / lowest_.back()) / span; };
  const double orders_per_cycle = std::max({rate_over(window), rate_over(window / 2), rate_over(window / 4)});
  const double orders_left = std::log10(lowest_.back() / std::max(tolerance_, round_off_));
  const double newton_cost =
      start_cost_ + (lowest_.back() > settled_drop ? cost_of_settling : 0) + cost_of_each_order * orders_left;
  if (cycle_cost_ * orders_left <= newton_cost * orders_per_cycle) return {};
  return fmt::format("each cycle leaves {:.3f} of the residual", std::pow(10, -orders_per_cycle));
}

}  // namespace fluctus

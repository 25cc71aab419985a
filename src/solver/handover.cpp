#include "solver/handover.hpp"

#include <fmt/core.h>

#include <cmath>

namespace fluctus {
namespace {

constexpr int most_attempts = 3;

}  // namespace

Handover::Handover(const Method& method, const System& system, double tolerance)
    : solver_(method.solver), tolerance_(tolerance), has_coarse_levels_(system.domain().levels.size() > 1) {
  const bool implicit = method.multigrid.smoother == SmootherKind::implicit;
  window_ = implicit ? 15 : 60;
  cycle_cost_ = (implicit ? 10 : 6) * (has_coarse_levels_ ? 1.6 : 1);
  const double unknowns = static_cast<double>(system.domain().levels.front().total_nodes) * system.fine().width;
  start_cost_ = 50 + 3e6 / unknowns;
}

std::optional<std::string> Handover::watch(double drop, Cycles::Health health) {
  if (solver_ == SolverMethod::multigrid) return {};
  lowest_.push_back(lowest_.empty() ? drop : std::min(drop, lowest_.back()));
  std::optional<std::string> why = reason(health);
  if (why) {
    ++attempts_;
    lowest_.clear();
  }
  return why;
}

std::optional<std::string> Handover::reason(Cycles::Health health) const {
  if (health == Cycles::Health::diverged) return "the cycles have diverged";
  if (attempts_ >= most_attempts) return {};
  if (solver_ == SolverMethod::newton && attempts_ == 0) {
    const bool near = lowest_.back() < std::max(1e-4, std::sqrt(tolerance_));
    if (!has_coarse_levels_ || near || cycles() >= window_ * 4 / 3) return "";
    return {};
  }
  // After each failure of Newton, the cycles get longer.
  const int window = window_ << attempts_;
  if (health == Cycles::Health::stuck || (health == Cycles::Health::stalled && (attempts_ == 0 || cycles() >= window)))
    return "the cycles have stalled";
  if (cycles() < window + window_ / 3) return {};
  const double orders_per_cycle = std::log10(lowest_[cycles() - window] / lowest_.back()) / window;
  const double orders_left = std::log10(lowest_.back() / tolerance_);
  const double newton_cost = start_cost_ + 300 * orders_left;
  if (cycle_cost_ * orders_left <= newton_cost * orders_per_cycle) return {};
  return fmt::format("each cycle leaves {:.3f} of the residual", std::pow(10, -orders_per_cycle));
}

}  // namespace fluctus

#pragma once

#include <algorithm>

#include "fluctus/result.hpp"

namespace fluctus {

/// Tells a shock on its way from a stall, by the number of supersonic points. The residual stays level in both.
class ShockTravel {
 public:
  explicit ShockTravel(const Step& start = {})
      : last_(start), fewest_(start.supersonic_points), most_(start.supersonic_points) {}

  void watch(const Step& step) {
    const std::int64_t change = step.supersonic_points - last_.supersonic_points;
    is_under_way_ =
        change * last_change_ > 0 && step.residual_drop > std::max(least_drop, level_share * last_.residual_drop);
    is_on_new_ground_ =
        step.residual_drop > least_drop && (step.supersonic_points < fewest_ || step.supersonic_points > most_);
    fewest_ = std::min(fewest_, step.supersonic_points);
    most_ = std::max(most_, step.supersonic_points);
    last_change_ = change;
    last_ = step;
  }

  /// Whether it has gone the same way for two cycles, while the residual stayed level.
  [[nodiscard]] bool is_under_way() const { return is_under_way_; }
  /// Whether it has come further than ever, which a shock that only swings cannot do for long.
  [[nodiscard]] bool is_on_new_ground() const { return is_on_new_ground_; }

 private:
  /// A shock that crosses cells keeps the residual above this drop.
  static constexpr double least_drop = 1e-3;
  /// A residual that keeps this share of itself in a cycle is level.
  static constexpr double level_share = 0.7;

  Step last_;
  std::int64_t fewest_;
  std::int64_t most_;
  std::int64_t last_change_ = 0;
  bool is_under_way_ = false;
  bool is_on_new_ground_ = false;
};

}  // namespace fluctus

#pragma once

#include <optional>

#include "multigrid/anderson.hpp"
#include "multigrid/cycle.hpp"
#include "multigrid/estimate.hpp"
#include "solver/progress.hpp"
#include "solver/shock_travel.hpp"

namespace fluctus {

/// Steers multigrid cycles: the start, the Courant number, the acceleration, and the retreat to safer settings.
/// All calls are collective.
class Cycles {
 public:
  enum class Health : std::uint8_t {
    converging,
    travelling,  ///< a shock is on its way, so the residual says nothing yet
    stalled,     ///< the residual has stopped falling; further cycles try safer settings
    stuck,       ///< and the safest settings have not helped
    diverged,    ///< the state is the last good one, and the result's message says where the trouble was
  };

  Cycles(System& system, const MultigridOptions& options);

  /// Begins anew from the system's state, and measures it. A cold state is first improved on the coarse levels.
  Step begin(bool cold);
  /// Takes one cycle from the state last measured, and records it.
  Health cycle(Progress& progress);
  /// Makes the state the one with the lowest residual since begin(), and measures it.
  Step return_to_best();
  /// Frees the history of the acceleration until resume() or the next begin().
  void end();
  void resume();
  /// Enough cycles for the smoother and levels in use.
  [[nodiscard]] int usual_limit() const;

  /// Of the cycles that follow the start.
  [[nodiscard]] mg::CycleControl settled_control() const;
  /// The same, as if the smoother were implicit.
  [[nodiscard]] mg::CycleControl implicit_control() const;
  mg::Cycle& multigrid() { return cycle_; }

 private:
  [[nodiscard]] bool is_implicit() const { return options_.smoother == SmootherKind::implicit; }
  [[nodiscard]] mg::CycleControl control() const { return control_after(since_start_); }
  [[nodiscard]] mg::CycleControl control_after(int cycles) const;
  [[nodiscard]] int patience() const;
  [[nodiscard]] bool has_diverged(const Step& step) const;
  void run_cycle(const mg::CycleControl& control);
  void restart_counts(const Step& step);
  void keep_if_best(const Step& step);
  Health retreat(const Step& failed, Progress& progress);

  System& system_;
  MultigridOptions options_;
  mg::Cycle cycle_;
  std::optional<mg::Anderson> anderson_;
  std::optional<mg::ResidualEstimate> estimate_;
  ShockTravel shock_;
  mg::Vector before_;  ///< the state at the start of a cycle
  mg::Vector best_;
  double best_drop_ = 0;
  double milestone_drop_ = 0;  ///< the residual when it had last halved
  int since_milestone_ = 0;
  int since_start_ = 0;
  int since_prepared_ = 0;
  int caution_ = 0;
  int slow_cycles_ = 0;  ///< in a row, while residuals were estimated
  double last_drop_ = 1;
  std::string trouble_;  ///< where the residual was largest when it last grew
};

}  // namespace fluctus

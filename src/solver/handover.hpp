#pragma once

#include "solver/cycles.hpp"

namespace fluctus {

/// Says when cycles should hand over to Newton. It weighs the measured rate against costs counted in cycles,
/// never in seconds, so a run takes the same course on any machine under any load.
class Handover {
 public:
  Handover(const Method& method, const System& system, double tolerance);

  /// Hears the residual before the first cycle and after each one. Returns why Newton should take over now, if it
  /// should; the text is empty if the user asked for that. A further call means that Newton has failed.
  std::optional<std::string> watch(double drop, Cycles::Health health);

 private:
  [[nodiscard]] std::optional<std::string> reason(Cycles::Health health) const;
  /// Whether the cycles have done enough for a user who has asked for Newton.
  [[nodiscard]] bool is_near() const;
  [[nodiscard]] int cycles() const { return count_of(lowest_) - 1; }

  SolverMethod solver_;
  double tolerance_;
  double round_off_;
  bool has_coarse_levels_;
  int window_;  ///< the cycles over which the rate is measured
  double cycle_cost_;
  double start_cost_;           ///< of loading and setting up Newton
  std::vector<double> lowest_;  ///< the lowest residual so far, for each cycle since Newton last ran
  int last_stall_ = 0;
  int attempts_ = 0;
};

}  // namespace fluctus

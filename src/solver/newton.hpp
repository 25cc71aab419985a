#pragma once

#include "solver/implicit_step.hpp"
#include "solver/progress.hpp"

namespace fluctus {

/// Inexact Newton on the finest level, with pseudo-transient continuation. All calls are collective.
class Newton {
 public:
  /// Loads Trilinos. Throws InputError for a bad expert parameter, and LinearFailure if Trilinos is not to be had.
  Newton(System& system, Preconditioner preconditioner, const NewtonOptions& options);

  /// Begins anew from the system's state.
  void begin();
  /// Takes one step from the state last measured, and records it. Returns why Newton cannot go on, or nothing.
  std::string step(double tolerance, Progress& progress);
  /// Whether the residual has stopped falling because only round-off is left.
  [[nodiscard]] bool at_round_off() const;
  /// Makes the state the one with the lowest residual since begin(), and measures it.
  void return_to_best();

 private:
  struct Trial {
    double share = 0;  ///< of the Newton step; 0 if no share of it helps
    Step step;
  };

  [[nodiscard]] double linear_tolerance(double tolerance) const;
  void prepare_preconditioner();
  Trial search_line(double norm);
  void adapt_cfl(double share, double linear_reduction);
  void follow_residual();

  System& system_;
  std::unique_ptr<KrylovSolver> krylov_;
  std::unique_ptr<StepPreconditioner> preconditioner_;
  ImplicitStep equations_;
  mg::Vector best_;
  double best_drop_ = 1;
  double drop_ = 1;
  double last_factor_ = 1;  ///< by which the last step cut the residual
  double cfl_ = 1;
  double prepared_cfl_ = 0;    ///< 0 if the preconditioner needs preparing
  double milestone_drop_ = 1;  ///< the residual when it had last halved
  int since_milestone_ = 0;
  int since_best_ = 0;
  bool bold_ = true;         ///< whether a step may raise the residual
  int linear_failures_ = 0;  ///< in a row
};

}  // namespace fluctus

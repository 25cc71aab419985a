#pragma once

#include "solver/handover.hpp"
#include "solver/newton.hpp"

namespace fluctus {

/// Brings the residual down to a tolerance, by the method that the user chose. All calls are collective.
class SteadySolver {
 public:
  /// Throws InputError for a bad parameter for Trilinos.
  SteadySolver(System& system, const Method& method);

  struct Goal {
    double tolerance;
    bool cold;                  ///< whether the state is still the initial one
    std::optional<int> cycles;  ///< stops, as at the cycle limit, once the whole solve has taken so many
  };

  /// May be called again on the same record, after the free stream has changed.
  Status converge(const Goal& goal, Progress& progress);
  [[nodiscard]] mg::CycleControl implicit_control() const { return cycles_.implicit_control(); }
  /// Makes room for the results.
  void rest() { cycles_.end(); }

 private:
  void load_newton();
  /// Runs Newton on the scheme's own equations. Returns no status if it has failed; the state is then its best one.
  std::optional<Status> run_newton(const std::string& reason, const Goal& goal, Progress& progress);
  std::optional<Status> take_newton_steps(const Goal& goal, Progress& progress, std::string& failure);

  System& system_;
  const Method& method_;
  Cycles cycles_;
  std::optional<Newton> newton_;
};

}  // namespace fluctus

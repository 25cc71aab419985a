#pragma once

#include "solver/cycles.hpp"

namespace fluctus {

/// Brings the residual down to a tolerance, by the method that the user chose. All calls are collective.
class SteadySolver {
 public:
  SteadySolver(System& system, const Method& method);

  struct Goal {
    double tolerance;
    bool cold;                  ///< whether the state is still the initial one
    std::optional<int> cycles;  ///< stops, as at the cycle limit, once the whole solve has taken so many
  };

  /// May be called again on the same record, after the free stream has changed.
  Status converge(const Goal& goal, Progress& progress);

 private:
  System& system_;
  const Method& method_;
  Cycles cycles_;
};

}  // namespace fluctus

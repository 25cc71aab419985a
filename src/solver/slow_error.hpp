#pragma once

#include "solver/cycles.hpp"

namespace fluctus {

/// The error that a cycle damps least, near a converged solution.
struct SlowError {
  double factor;              ///< what one cycle leaves of it
  std::vector<double> share;  ///< each owned node's, of its square
};

/// Finds it by the power method, without acceleration. The system holds a converged state, and gets it back.
/// It must lie on one rank.
SlowError find_slow_error(System& system, mg::Cycle& cycle, mg::CycleControl control, int iterations);

}  // namespace fluctus

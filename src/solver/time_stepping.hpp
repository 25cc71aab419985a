#pragma once

#include "solver/progress.hpp"

namespace fluctus {

/// Advances the state from the result's time to the method's end time, with one step size for all nodes.
Status advance_in_time(const Method& method, System& system, Progress& progress);

}  // namespace fluctus

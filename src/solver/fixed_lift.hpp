#pragma once

#include "solver/steady.hpp"

namespace fluctus {

/// Finds the angle of attack that gives the target lift, by the secant method on ever tighter solves.
Status find_angle(double target_cl, const SteadySolver::Goal& goal, SteadySolver& steady, System& system,
                  Progress& progress);

}  // namespace fluctus

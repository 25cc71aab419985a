#pragma once

#include "studies/setup/setup.hpp"

namespace fluctus {

/// Throws InputError unless the case has forces to differentiate.
void check_for_gradients(const Setup& setup);

/// The same before a solver is made, which will then keep what gradients need.
void prepare_for_gradients(Setup& setup);

/// Makes a gradient at a fixed angle one at a fixed lift.
void hold_lift(Gradient& gradient, const Gradient& lift);

/// Collective. Of the solver's present flow, at a fixed lift if the case has a target. No names stand for all three.
std::vector<Gradient> gradients_of(Setup& setup, FlowSolver& solver, std::vector<std::string> names);

}  // namespace fluctus

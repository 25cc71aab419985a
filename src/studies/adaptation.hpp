#pragma once

#include "studies/results/summary.hpp"
#include "studies/setup/setup.hpp"

// All calls are collective.
namespace fluctus {

/// Solves, estimates the error and adapts the set-up's mesh, until adapt.tolerance is met or cannot be. The solver is
/// for the first mesh and keeps its cells. The summary is of the last solve that finished, whose mesh the set-up has.
Summary adapt(Setup& setup, std::unique_ptr<FlowSolver> solver);

/// If adapt.tolerance is set, adapts the mesh once and for all, for a command that then works on it.
void adapt_in_advance(Setup& setup);

}  // namespace fluctus

#pragma once

#include "case/settings/settings.hpp"
#include "solver/solver.hpp"

// The defaults that depend on the mesh. These throw InputError, and tell the observer what they chose.
namespace fluctus {

/// Comes before the boundaries are typed.
void fit_foreign_case(Settings& settings, const Mesh& mesh, Observer& observer);

/// The free stream, the reference values and the far-field vortex, once each boundary has its type.
void resolve_defaults(Settings& settings, const Mesh& mesh, Observer& observer);

}  // namespace fluctus

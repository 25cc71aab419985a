#pragma once

#include "solver/system.hpp"

// Moves the solution between the ranks' own numbering and the mesh's numbering on rank 0. All calls are collective.
namespace fluctus {

/// Nodes that belong to no cell take the uniform state.
std::vector<Field> gather_fields(const System& system);

/// Throws InputError if a field is missing or holds an impossible value.
void scatter_fields(const std::vector<Field>& fields, System& system);

}  // namespace fluctus

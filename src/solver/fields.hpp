#pragma once

#include "solver/system.hpp"

// Moves the solution between the ranks' own numbering and the mesh's numbering on rank 0. All calls are collective.
namespace fluctus {

/// Nodes that belong to no cell take the uniform state.
std::vector<Field> gather_fields(const System& system);

inline bool is_sliced(const System& system) { return !system.domain().slice_starts.empty(); }
/// Of a mesh in slices: at the nodes of this rank's.
std::vector<Field> fields_in_slices(const System& system);

/// Takes the fields of this rank's slice, if the mesh is in slices. Throws InputError if a field is missing or holds an
/// impossible value.
void scatter_fields(const std::vector<Field>& fields, System& system);

/// `width` values for each owned node; on rank 0, the same for each node of the mesh, and zero where none is solved
/// for.
std::vector<double> gather_values(const System& system, const double* values, int width);
/// The reverse, with room for the ghost nodes.
mg::Vector scatter_values(const System& system, const std::vector<double>& values, int width);

/// On rank 0, gives the far side of each periodic seam these values of a gas's unknowns, turned as they must be.
void repeat_at_twins(const System& system, std::vector<double>& values, int width);

}  // namespace fluctus

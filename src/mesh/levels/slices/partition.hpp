#pragma once

#include "mesh/slice.hpp"

namespace fluctus {

/// Collective. For each node of the slice, the rank that is to own it; -1 if no cell uses it.
std::vector<int> partition_slices(const MeshSlice& slice, Communicator& communicator);

}  // namespace fluctus

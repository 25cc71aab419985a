#pragma once

#include "base/parallel/communicator.hpp"
#include "case/settings/settings.hpp"
#include "mesh/slice.hpp"

namespace fluctus {

/// About the peak of a whole run in one process.
double bytes_needed(const MeshSize& size, const Flow& flow, const Method& method);

/// Collective; the size is on rank 0. Throws InputError if some machine has too little memory for its share.
void check_memory(const MeshSize& size, const std::string& label, const Flow& flow, const Method& method,
                  Communicator& communicator);

/// On one rank. Refuses a mesh.size that is so far too large that even making the mesh might exhaust the memory.
void check_memory_for_shape(const Settings& settings, const Communicator& communicator);

}  // namespace fluctus

#pragma once

#include "base/parallel/communicator.hpp"

namespace fluctus {

/// All processes that the launcher started, or this one alone without MPI. Call it once; MPI ends with the result.
std::unique_ptr<Communicator> world();

}  // namespace fluctus

/// What the plug-in exports. The caller owns the result.
extern "C" fluctus::Communicator* fluctus_world();

#pragma once

#include "mesh/levels/domain.hpp"

namespace fluctus {

/// Collective. What keeps a level's ghost nodes and images current; null if it has none. With `has_velocity`, the
/// unknowns after the first are a vector, which turns with each image.
std::unique_ptr<Halo> make_level_halo(const LevelPiece& level, bool has_velocity, Communicator& communicator);

}  // namespace fluctus

#pragma once

#include <optional>

#include "mesh/patch.hpp"

namespace fluctus {

/// The translation, or else the least rotation, that takes each node of one side of a mesh onto a node of the other,
/// with the flow on opposite sides.
std::optional<Motion> find_motion(const Patch& from, const Patch& to, int dimension);

/// The least motion that takes the one's centre and normal to the other's. It shows where two sides fail to match.
Motion rough_motion(const Patch& from, const Patch& to);

}  // namespace fluctus

#pragma once

#include "studies/adapt/refine.hpp"

namespace fluctus {

/// Moves the new nodes on the walls from the coarse faces onto the smooth surface through the coarse nodes. Thin cells
/// move with them. Ridges stay ridges, and planes of symmetry plane.
void curve_walls(const Mesh& coarse, const Problem& problem, Refined& refined);

}  // namespace fluctus

#pragma once

#include <vector>

#include "case/mesh_spec.hpp"

namespace fluctus::meshgen {

/// `steps` + 1 places from 0 to `length` whose steps grow by a constant ratio from `first`. If equal steps are
/// shorter than `first`, they are equal.
std::vector<double> growing_steps(int steps, double first, double length);

/// The same for a viscous flow, in chords. Steps grow by about a fifth through the boundary layer, half as fast out to
/// a chord or two, where shocks stand, and faster beyond.
std::vector<double> layer_steps(int steps, double first, double length);

/// The height of the first cell at mid chord: y+ is about 0.6 in a turbulent layer, and a laminar one gets 25 cells.
double first_height(const LayerSpec& layer);

}  // namespace fluctus::meshgen

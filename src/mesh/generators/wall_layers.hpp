#pragma once

#include <span>

#include "fluctus/mesh.hpp"
#include "mesh/generators/plane.hpp"

namespace fluctus::meshgen {

/// Adds layers of quads round one of the closed, anticlockwise `walls`, whose nodes are those from `first` on. Layers
/// fan round sharp edges, and end where their cells are square or another wall is near. Returns their outer nodes.
std::vector<Index> add_wall_layers(Mesh& mesh, std::span<const Outline> walls, std::size_t wall, Index first,
                                   double first_height, double growth);

}  // namespace fluctus::meshgen

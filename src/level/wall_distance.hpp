#pragma once

#include <span>
#include <vector>

#include "base/motion.hpp"

namespace fluctus {

/// From each point to the nearest place on a face of these boundaries, or on their next periodic images.
std::vector<double> wall_distances(const Mesh& mesh, std::span<const int> walls, std::span<const Seam> seams,
                                   const std::vector<Point>& points);

}  // namespace fluctus

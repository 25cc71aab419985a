#pragma once

#include <vector>

#include "base/point.hpp"

namespace fluctus {

/// A node on the axis of a revolved mesh or of a periodic rotation, where the flow can only follow the axis.
struct AxisNode {
  Index node;
  Point direction;
};

/// The nodes of a 2D mesh that lie on the x axis. Throws InputError, with the place, if any lie below it.
std::vector<AxisNode> nodes_on_x_axis(const Mesh& mesh);

}  // namespace fluctus

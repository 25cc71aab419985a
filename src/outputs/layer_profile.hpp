#pragma once

#include "case/problem.hpp"
#include "fluctus/result.hpp"

namespace fluctus {

struct LayerPoint {
  double distance;  ///< from the wall
  double speed;     ///< along the flow outside the layer, over the free stream's
  double y_plus;
  double u_plus;
};

/// The boundary layer above a node of a no-slip wall, from the first node off the wall to a little beyond its edge.
std::vector<LayerPoint> layer_profile(const Mesh& mesh, const Problem& problem, const Result& result, Index foot);

}  // namespace fluctus

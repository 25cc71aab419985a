#pragma once

#include "solver/adjoint/adjoint.hpp"

namespace fluctus {

/// On rank 0. Adds to the derivatives by the mesh's points what needs the whole of the walls: their share in the
/// forces, each node's distance from them, and the vortex's place. `fields` are the flow's.
void add_wall_derivatives(const Mesh& mesh, const Problem& problem, const std::vector<Field>& fields,
                          const Forces& weights, const Sensitivity& found, const std::vector<double>& by_distance,
                          int threads, std::vector<Point>& by_points);

}  // namespace fluctus

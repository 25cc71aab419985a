#pragma once

#include "case/problem.hpp"
#include "fluctus/result.hpp"

namespace fluctus {

/// Where the friction along the no-slip walls of a 2D mesh changes sign, by rising x on each wall. Sharp corners and
/// the stagnation point, where it does so in any flow, are left out.
std::vector<SeparationPoint> separation_points(const Mesh& mesh, const Problem& problem,
                                               const std::vector<Field>& fields);

}  // namespace fluctus

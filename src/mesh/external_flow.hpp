#pragma once

#include "fluctus/mesh.hpp"

namespace fluctus {

/// Gives a prepared mesh without boundaries a `wall` and a `farfield`, if it plainly is a convex region far around
/// some bodies; in 3D the bodies may stand on one plane or span two, which become `symmetry`. False if it is not.
bool name_external_flow_boundaries(Mesh& mesh);

}  // namespace fluctus

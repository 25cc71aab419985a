#pragma once

#include <string>

#include "fluctus/mesh.hpp"

namespace fluctus::meshgen {

/// The 2D mesh that the `gmsh` program on the PATH makes of a .geo script. `label` names the shape in messages.
Mesh run_gmsh(const std::string& script, const std::string& label);

}  // namespace fluctus::meshgen

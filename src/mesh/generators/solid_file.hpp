#pragma once

#include <string>

#include "backends/mesher.hpp"

namespace fluctus::meshgen {

/// Whether a file is STL or STEP, by its extension or else by its start.
bool is_solid_file(const std::string& path);
bool is_step_file(const std::string& path);

/// Text or binary; each triangle has points of its own. Throws InputError.
Triangles read_stl(const std::string& path);

}  // namespace fluctus::meshgen

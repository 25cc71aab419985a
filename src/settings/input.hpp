#pragma once

#include <string>

#include "settings/settings.hpp"

namespace fluctus {

/// The settings that the INPUT of a command stands for: a case file, ours or SU2's, a mesh, an airfoil's coordinates
/// or a shape's name. Throws InputError.
Settings settings_for(const std::string& input);

/// What INPUT is called in titles and in the default output directory.
std::string name_of_input(const std::string& input);

}  // namespace fluctus

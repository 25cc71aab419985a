#pragma once

#include <string>

#include "case/settings/settings.hpp"

namespace fluctus {

/// The settings that the INPUT of a command stands for: a case file, ours or SU2's, a mesh, an airfoil's coordinates
/// or a shape's name. Throws InputError.
Settings settings_for(const std::string& input);

/// Drops the settings that would overrule a flag, such as a lift to reach beside --alpha.
void yield_to_flag(Settings& settings, std::string_view flag);

/// What INPUT is called in titles and in the default output directory.
std::string name_of_input(const std::string& input);

}  // namespace fluctus

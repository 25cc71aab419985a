#pragma once

#include <filesystem>
#include <string_view>

#include "case/settings/settings.hpp"

namespace fluctus {

bool looks_like_su2_case(std::string_view start_of_file);

/// The physics, boundaries and reference values of an SU2 case. Throws InputError, with the key and its line, for
/// physics that Fluctus lacks.
Settings read_su2_case(const std::filesystem::path& path);

}  // namespace fluctus

#pragma once

#include <optional>
#include <string_view>

#include "case/problem.hpp"

namespace fluctus {

/// The type that a set's name makes plain, such as "lower_wall" or "Inflow". Nothing if it suggests none, or two.
std::optional<BoundaryType> infer_boundary_type(std::string_view name);

}  // namespace fluctus

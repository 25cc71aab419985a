#pragma once

#include <string_view>

#include "case/mesh_spec.hpp"
#include "mesh/generators/plane.hpp"

namespace fluctus::meshgen {

/// Whether this is "naca" and digits, in any case, perhaps with a blank, '-' or '_' between them.
bool is_naca_name(std::string_view name);

/// A NACA four- or five-digit section, with the blunt trailing edge of its formula.
Outline naca_outline(std::string_view name);

/// y = sqrt(x) (1 - x) times the Bernstein polynomial with these coefficients, on each surface.
Outline cst_outline(const CstSpec& cst);

}  // namespace fluctus::meshgen

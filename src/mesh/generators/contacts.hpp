#pragma once

#include <string>

#include "mesh/generators/plane.hpp"

// How near closed outlines come to one another.
namespace fluctus::meshgen {

double distance_to(const Outline& outline, Complex point);

/// Throws InputError, with the place, if an element crosses itself, or touches, crosses or lies in another.
void require_apart(const std::vector<Outline>& elements, const std::string& label);

}  // namespace fluctus::meshgen

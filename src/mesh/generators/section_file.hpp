#pragma once

#include <string>
#include <vector>

#include "mesh/generators/plane.hpp"

namespace fluctus::meshgen {

/// The distinct points of an airfoil coordinate file, in order and scaled to chord 1. Throws InputError.
Outline read_outline(const std::string& path, std::vector<std::string>& notes);

/// The elements of a file that has several, each anticlockwise and closed; none if it has one. Throws InputError, with
/// the place, if any touch or cross.
std::vector<Outline> read_elements(const std::string& path, std::vector<std::string>& notes);

}  // namespace fluctus::meshgen

#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "mesh/generators/plane.hpp"

namespace fluctus::meshgen {

struct ListedPoint {
  Complex at;
  std::size_t line;
};

/// The points in the text of a coordinate file, as listed, without its headers, comments and counts.
/// Throws InputError.
std::vector<ListedPoint> parse_coordinates(std::string_view text, const std::string& label);

/// Whether this is the line that MSES puts between two elements.
bool parts_elements(const ListedPoint& point);

}  // namespace fluctus::meshgen

#pragma once

#include <string>
#include <vector>

#include "meshgen/mesh_spec.hpp"
#include "meshgen/plane.hpp"

namespace fluctus::meshgen {

/// An airfoil of chord 1 with a sharp trailing edge.
struct Section {
  std::string label;  ///< what messages call it
  Outline outline;    ///< closely spaced points of a smooth curve; the last repeats the first
  std::size_t nose;   ///< the leading edge's place in `outline`
};

/// The section that a NACA name, "cst" or the path of a coordinate file stands for.
Section make_section(const std::string& source, const CstSpec& cst, std::vector<std::string>& notes);

}  // namespace fluctus::meshgen

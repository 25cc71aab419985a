#pragma once

#include <string>
#include <vector>

#include "case/mesh_spec.hpp"
#include "mesh/generators/plane.hpp"

namespace fluctus::meshgen {

/// The blunt trailing edge that a section had before it was closed.
struct Base {
  Complex half{};  ///< from its middle to its upper corner; 0 for a sharp edge
  int power = 1;
  double nose_x = 0;
  double tail_x = 1;

  [[nodiscard]] bool is_blunt() const { return half != 0.0; }
  /// What moves a point of the closed upper surface back to where it was. The lower surface moves the other way.
  [[nodiscard]] Complex opening(Complex point) const {
    return half * std::pow((point.real() - nose_x) / (tail_x - nose_x), power);
  }
};

/// An airfoil of chord 1 with a sharp trailing edge.
struct Section {
  std::string label;  ///< what messages call it
  Outline outline;    ///< closely spaced points of a smooth curve; the last repeats the first
  std::size_t nose;   ///< the leading edge's place in `outline`
  Base base{};        ///< if the mesh is to open it again
};

/// The section that a NACA name, "cst" or the path of a coordinate file stands for.
Section make_section(const std::string& source, const CstSpec& cst, std::vector<std::string>& notes,
                     bool keeps_base = false);

}  // namespace fluctus::meshgen

#pragma once

#include "mesh/generators/airfoil_map.hpp"

namespace fluctus::meshgen {

/// A mesh for viscous flow, whose lines wrap round the airfoil and run on along its wake.
struct CMesh {
  const AirfoilMap& map;
  Base base;
  int round;  ///< edges on the wall, an even number; a blunt trailing edge adds more
  int outward;
  double farfield;      ///< in chords
  double first_height;  ///< at mid chord
  bool has_triangles;   ///< outside the boundary layer
};

Mesh make_c_mesh(const CMesh& plan);

}  // namespace fluctus::meshgen

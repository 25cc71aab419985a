#pragma once

#include <functional>
#include <string>

#include "case/mesh_spec.hpp"
#include "fluctus/mesh.hpp"
#include "mesh/generators/plane.hpp"

namespace fluctus::meshgen {

/// A mesh of rings round a body, laid out on the outside of the unit circle and then mapped conformally.
struct OMesh {
  std::function<Complex(double angle, double level)> map;  ///< the image of exp(level + i angle)
  double outer_level;
  int round;    ///< edges on the wall
  int outward;  ///< layers of quads; a mesh with triangles gets about as many nodes as these would have
  CellMix cells;
  std::string wall;  ///< the inner boundary's name; the outer one is "farfield"
};

Mesh make_o_mesh(const OMesh& plan);

}  // namespace fluctus::meshgen

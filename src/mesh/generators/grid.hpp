#pragma once

#include <array>
#include <functional>
#include <string>

#include "case/mesh_spec.hpp"
#include "fluctus/mesh.hpp"
#include "mesh/generators/plane.hpp"

namespace fluctus::meshgen {

/// A mapped square.
struct Grid {
  std::function<Complex(double s, double t)> map;  ///< of [0, 1] x [0, 1]; it must keep the orientation
  int along;                                       ///< cells in s
  int across;                                      ///< cells in t
  CellMix cells;                                   ///< hybrid has quads below t = 1/2
  std::array<std::string, 4> sides;                ///< the boundaries at s = 0, s = 1, t = 0 and t = 1
  /// Diagonals turn from row to row, mirrored at s = 1/2. If all leant one way, they would push flow along a shock.
  bool zigzag = false;
};

Mesh make_grid(const Grid& grid);

/// Gives the faces of one side another name where they lie outside a range of x.
void rename_outside(Mesh& mesh, const std::string& side, double from, double to, const std::string& name);

/// The share of the cells along a side that is nearest to `wanted`, so that a corner falls on a node.
double share_at_node(double wanted, int cells);

}  // namespace fluctus::meshgen

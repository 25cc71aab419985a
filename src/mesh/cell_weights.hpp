#pragma once

#include "mesh/cell_geometry.hpp"

namespace fluctus {

struct CellWeights {
  /// Of the cell's nodes: none is negative, and they sum to 1. Inside the cell they reproduce linear functions.
  std::array<double, max_cell_nodes> weights{};
  /// The sum of the negative weights that were cut off: 0 inside the cell.
  double outside = 0;
};

/// The linear, bilinear or trilinear weights of a point in a cell of either orientation.
CellWeights weights_in_cell(CellType type, const CellPoints& cell, const Point& point);

}  // namespace fluctus

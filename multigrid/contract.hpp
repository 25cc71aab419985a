#pragma once

#include "multigrid/grid.hpp"

namespace fluctus::mg {

/// A grid whose control volumes are unions of a finer grid's.
struct Coarsening {
  Grid grid;
  std::vector<Index> parent;  ///< for each node of the finer grid
};

/// Joins the nodes that have the same parent; parents are numbered from 0 without gaps.
Coarsening contract(const Grid& fine, std::vector<Index> parent);

}  // namespace fluctus::mg

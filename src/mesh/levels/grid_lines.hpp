#pragma once

#include "mesh/levels/dual.hpp"

namespace fluctus {

/// For each edge, the edges that continue its grid line past a and past b; -1 where the line ends.
using LineLinks = std::vector<std::array<Index, 2>>;

/// Finds the grid lines of quad and hex regions, and the lines across layers of wedges, whatever file they came from.
/// Empty for a mesh that has no such cells.
LineLinks find_grid_lines(const std::vector<Block>& cells, const mg::Grid& grid);

}  // namespace fluctus

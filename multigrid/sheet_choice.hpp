#pragma once

#include "multigrid/grid.hpp"

namespace fluctus::mg {

/// Every other sheet along each family of grid lines, family by family. Collapsing their edges gives blocks of
/// 2x2(x2) nodes. `blocked` sheets hold an edge that must stay.
std::vector<Index> choose_sheets(const Grid& grid, const Sheets& sheets, const std::vector<bool>& blocked);

/// Forgets the sheets that were chosen or have no edge left; their neighbours become consecutive.
void remove_sheets(Sheets& sheets, const std::vector<Index>& chosen);

}  // namespace fluctus::mg

#pragma once

#include "multigrid/contract.hpp"

namespace fluctus::mg {

/// The next coarser grid, with about 2^dimension nodes in each agglomerate: regular blocks where the grid has
/// structure, strongly coupled pairs of pairs elsewhere. No agglomerate reaches round a corner or a ridge, or joins
/// two boundaries that do not meet in one of its nodes.
Coarsening agglomerate(const Grid& fine, const Sheets& sheets);

/// Coarser and coarser grids, until there are `most` or another would not help.
std::vector<Coarsening> coarse_grids(const Grid& fine, const Sheets& sheets, int most);

}  // namespace fluctus::mg

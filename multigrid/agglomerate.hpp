#pragma once

#include "multigrid/contract.hpp"

namespace fluctus::mg {

/// The next coarser grid, with about 2^dimension nodes in each agglomerate: strongly coupled pairs of pairs, so that
/// stretched cells coarsen across their thin direction first. No agglomerate reaches round a corner or a ridge, or
/// joins two boundaries that do not meet in one of its nodes.
Coarsening agglomerate(const Grid& fine);

bool is_worth_a_level(std::int64_t fine_nodes, std::int64_t coarse_nodes);

/// Coarser and coarser grids, until there are `most` or another would not help.
std::vector<Coarsening> coarse_grids(const Grid& fine, int most);

}  // namespace fluctus::mg

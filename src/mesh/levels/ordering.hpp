#pragma once

#include "multigrid/grid.hpp"

namespace fluctus {

/// Reorders `nodes` into one range for each thread, with few edges between the ranges. Inside a range every node
/// follows its upstream neighbours, so a sweep carries the flow with it, and the order advances as a front, so
/// neighbours are close in memory.
std::vector<Range> order_along_stream(const mg::Grid& grid, const Buckets<mg::Neighbour>& neighbours,
                                      const Point& stream, int threads, std::vector<Index>& nodes);

}  // namespace fluctus

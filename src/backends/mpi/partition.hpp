#pragma once

#include "base/parallel/communicator.hpp"

namespace fluctus {

/// Gives each node one of `parts` parts, none of them empty, on the calling rank alone. The graph alone decides.
std::vector<int> partition_graph(const WeightedGraph& graph, int parts, bool is_spread);

}  // namespace fluctus

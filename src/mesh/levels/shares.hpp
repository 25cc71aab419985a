#pragma once

#include <algorithm>
#include <cstdint>

#include "fluctus/mesh.hpp"

// How small a share of a level may be.
namespace fluctus {

inline constexpr std::int64_t fewest_nodes_per_rank = 200;

inline int fine_threads(std::int64_t nodes, int most) {
  constexpr std::int64_t fewest_nodes_per_thread = 1500;
  return static_cast<int>(std::clamp<std::int64_t>(nodes / fewest_nodes_per_thread, 1, most));
}

/// A level takes all the threads or one, since OpenMP rebuilds its team whenever the number changes.
inline int coarse_threads(Index nodes, int threads) {
  constexpr Index fewest_nodes_per_thread = 250;
  return nodes >= fewest_nodes_per_thread * threads ? threads : 1;
}

}  // namespace fluctus

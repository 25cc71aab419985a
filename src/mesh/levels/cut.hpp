#pragma once

#include "mesh/levels/grid_lines.hpp"

// Cuts one rank's piece out of a whole level. `local` gives each node's number in the piece, or -1.
namespace fluctus {

/// Fills `piece` with the part of `whole` on `nodes`, and returns the whole grid's number for each of its edges.
std::vector<Index> cut_grid(const mg::Grid& whole, const Buckets<mg::Neighbour>& neighbours,
                            const std::vector<Index>& nodes, const std::vector<Index>& local, mg::Grid& piece);

LineLinks cut_links(const LineLinks& whole, const std::vector<Index>& edges);

/// One block for each type, sorted by lowest node so that a loop over cells moves through memory in order.
std::vector<Block> cut_cells(const std::vector<Block>& blocks, const std::vector<Index>& local);

std::vector<Boundary> cut_boundaries(const std::vector<Boundary>& boundaries, const std::vector<Index>& local,
                                     Index owned);

template <class Item>
std::vector<Item> at_owned_nodes(const std::vector<Item>& items, const std::vector<Index>& local, Index owned) {
  std::vector<Item> kept;
  for (Item item : items) {
    item.node = local[item.node];
    if (item.node >= 0 && item.node < owned) kept.push_back(item);
  }
  return kept;
}

}  // namespace fluctus

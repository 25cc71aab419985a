#include "multigrid/colouring.hpp"

#include <bit>
#include <cstdint>

namespace fluctus::mg {

// Greedily, with as many colours at a time as a word has bits.
Buckets<> colour_columns(const Buckets<>& rows_of, Index rows, std::vector<Index> waiting) {
  constexpr int bits = 64;
  std::vector<Index> colours(rows_of.keys());
  Index count = 0;
  for (Index first = 0; !waiting.empty(); first += bits) {
    std::vector<std::uint64_t> taken(rows);
    std::erase_if(waiting, [&](Index column) {
      std::uint64_t forbidden = 0;
      for (const Index row : rows_of[column]) forbidden |= taken[row];
      const int free = std::countr_one(forbidden);
      if (free == bits) return false;
      for (const Index row : rows_of[column]) taken[row] |= std::uint64_t{1} << free;
      colours[column] = first + free;
      count = std::max(count, first + free + 1);
      return true;
    });
  }
  return positions_of(colours, count);
}

}  // namespace fluctus::mg

#pragma once

#include "base/prefetch.hpp"
#include "schemes/batches.hpp"

// Batches for the kernels that take most of the memory and the time.
namespace fluctus {

/// One thread's batches without their padding.
template <class Real, int M, class Geometry>
struct CompactList {
  struct Item {
    Geometry geometry;
    std::array<LaneNodes<Real>, M> nodes;
  };

  void reserve(std::size_t count) {
    items.reserve(count);
    is_inner.reserve(count);
  }
  void push_back(const Batch<Real, M, Geometry>& batch) {
    items.push_back({batch.geometry, batch.nodes});
    is_inner.push_back(batch.is_inner ? 1 : 0);
    last_count = batch.count;
  }
  [[nodiscard]] int count(std::size_t k) const { return k + 1 < items.size() ? lanes<Real> : last_count; }

  std::vector<Item> items;
  std::vector<std::uint8_t> is_inner;
  int last_count = 0;
};

/// Their geometry holds only what cannot be worked out again, which its expanded() then does.
template <class Real, int M, class Geometry>
using CompactBatches =
    std::vector<std::conditional_t<is_traced<Real>, TracedItems<M, Geometry>, CompactList<Real, M, Geometry>>>;

/// Spreads the requests for the geometry to come over so many calls within a kernel.
template <std::size_t Bytes, int Calls>
struct Lookahead {
  const void* now;
  [[gnu::always_inline]] void operator()(int call) const {
    if constexpr (Bytes > 0) fetch_ahead<Bytes / Calls>(static_cast<const char*>(now) + call * (Bytes / Calls));
  }
};

/// Calls body(batch, lookahead) for each batch, expanded. `Geometry` is the list's on the numbers asked for: its own,
/// or FloatPacks, which take two of its batches at a time.
template <class Number, int M, class Geometry, class List, class Body>
void for_each_batch(const List& list, const Body& body) {
  using Expanded = Batch<Number, M, decltype(std::declval<Geometry>().expanded())>;
  if constexpr (is_traced<Number>) {
    for (const auto& batch : list) body(Expanded{batch.geometry.expanded(), batch.nodes, 1, false}, Lookahead<0, 1>{});
  } else if constexpr (is_single<Number>) {
    for (std::size_t k = 0; k < list.items.size(); k += 2) {
      const bool is_pair = k + 1 < list.items.size();
      const auto& low = list.items[k];
      const auto& high = list.items[is_pair ? k + 1 : k];
      Geometry rounded;
      round_into(rounded, low.geometry, high.geometry);
      const auto nodes = [&]<std::size_t... J>(std::index_sequence<J...>) {
        return std::array{joined(low.nodes[J], high.nodes[J])...};
      }
      (std::make_index_sequence<M>());
      body(Expanded{rounded.expanded(), nodes, list.count(k) + (is_pair ? list.count(k + 1) : 0),
                    is_pair && list.is_inner[k] && list.is_inner[k + 1]},
           Lookahead<2 * sizeof low, 2 * M>{&low});
    }
  } else {
    for (std::size_t k = 0; k < list.items.size(); ++k) {
      const auto& item = list.items[k];
      body(Expanded{item.geometry.expanded(), item.nodes, list.count(k), list.is_inner[k] != 0},
           Lookahead<sizeof item, 2 * M>{&item});
    }
  }
}

}  // namespace fluctus

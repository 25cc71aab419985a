#pragma once

#include <numeric>
#include <span>
#include <vector>

#include "fluctus/mesh.hpp"

namespace fluctus {

/// Items grouped by a key from 0 to keys - 1, in compressed rows. Each group keeps the order of arrival.
template <class Item = Index>
struct Buckets {
  std::vector<Index> start{0};
  std::vector<Item> items;

  Buckets() = default;

  /// `produce(add)` calls add(key, item) for every item. It runs twice, and must do the same both times.
  template <class Produce>
  Buckets(Index keys, const Produce& produce) : start(keys + 2, 0) {
    produce([&](Index key, const Item&) { ++start[key + 2]; });
    std::partial_sum(start.begin(), start.end(), start.begin());
    items.resize(start.back());
    produce([&](Index key, const Item& item) { items[start[key + 1]++] = item; });
    start.pop_back();
  }

  [[nodiscard]] Index keys() const { return static_cast<Index>(start.size()) - 1; }
  std::span<const Item> operator[](Index key) const {
    return {items.data() + start[key], items.data() + start[key + 1]};
  }
  std::span<Item> operator[](Index key) { return {items.data() + start[key], items.data() + start[key + 1]}; }
};

/// For each value from 0 to keys - 1, where it stands in `values`.
inline Buckets<> positions_of(const std::vector<Index>& values, Index keys) {
  return {keys, [&](const auto& add) {
            for (Index i = 0; i < static_cast<Index>(values.size()); ++i) add(values[i], i);
          }};
}

template <class Container>
Index count_of(const Container& container) {
  return static_cast<Index>(container.size());
}

}  // namespace fluctus

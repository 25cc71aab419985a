#pragma once

#include <utility>
#include "schemes/compact_batches.hpp"

namespace fluctus {

/// Cuts a kernel's batches down for a while, to the items that have a flagged node.
template <class Real, int M, class Geometry>
class Narrowing {
 public:
  using Lists = CompactBatches<Real, M, Geometry>;

  /// Null flags bring all items back.
  void apply(const std::uint8_t* flags, Lists& batches) {
    if constexpr (!is_traced<Real>) {
      if (whole_.empty()) whole_.swap(batches);
      if (flags == nullptr || whole_.empty()) {  // a mesh may have no such items
        batches = std::exchange(whole_, {});
        return;
      }
      batches.resize(whole_.size());
      for_each_part(whole_.size(), [&](int part) { pick(whole_[part], flags, batches[part]); });
    }
  }

 private:
  using List = CompactList<Real, M, Geometry>;

  static void pick(const List& from, const std::uint8_t* flags, List& to) {
    to.items.clear();
    to.is_inner.clear();
    Batch<Real, M, Geometry> batch{{}, {}, 0, true};
    for (std::size_t k = 0; k < from.items.size(); ++k) {
      const auto& item = from.items[k];
      for (int lane = 0; lane < from.count(k); ++lane) {
        if (std::ranges::none_of(item.nodes, [&](const auto& nodes) { return flags[nodes[lane]] != 0; })) continue;
        copy_lane(item, lane, batch, batch.count++);
        batch.is_inner = batch.is_inner && from.is_inner[k];
        if (batch.count < lanes<Real>) continue;
        to.push_back(batch);
        batch.count = 0;
        batch.is_inner = true;
      }
    }
    if (batch.count == 0) return;
    for (int lane = batch.count; lane < lanes<Real>; ++lane) copy_lane(batch, batch.count - 1, batch, lane);
    batch.is_inner = false;
    to.push_back(batch);
  }

  /// The geometry holds nothing but packs.
  template <class Item>
  static void copy_lane(const Item& from, int from_lane, Batch<Real, M, Geometry>& to, int to_lane) {
    for (std::size_t k = 0; k < sizeof(Geometry) / sizeof(Real); ++k) {
      set_lane(reinterpret_cast<Real*>(&to.geometry)[k], to_lane,
               lane_of(reinterpret_cast<const Real*>(&from.geometry)[k], from_lane));
    }
    for (int j = 0; j < M; ++j) to.nodes[j][to_lane] = from.nodes[j][from_lane];
  }

  Lists whole_;  ///< empty unless the batches are cut down
};

}  // namespace fluctus

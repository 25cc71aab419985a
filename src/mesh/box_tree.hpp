#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "mesh/cell_geometry.hpp"

namespace fluctus {

/// A hierarchy of bounding boxes over the items 0 to count - 1.
class BoxTree {
 public:
  template <class ItemBox>
  BoxTree(std::size_t count, const ItemBox& item_box) : items_(count) {
    std::iota(items_.begin(), items_.end(), 0);
    std::vector<Point> centres(count);
    for (const Index item : items_) {
      const Box box = item_box(item);
      centres[item] = box.low + box.high;
    }
    build(0, 0, count, centres, item_box);
  }

  /// Calls `visit(item)` for the items that may lie within `radius` of the point, nearer ones mostly first. The visitor
  /// may lower `radius` as it goes; a negative one ends the search.
  template <class Visit>
  void search(const Point& point, const double& radius, const Visit& visit) const {
    if (distance(0, point) <= radius) descend(0, 0, items_.size(), point, radius, visit);
  }

 private:
  static constexpr std::size_t leaf_size = 6;

  template <class ItemBox>
  // NOLINTNEXTLINE(misc-no-recursion): the tree is balanced
  Box build(std::size_t node, std::size_t first, std::size_t last, const std::vector<Point>& centres,
            const ItemBox& item_box) {
    Box box;
    const auto include = [&](const Box& part) {
      box.add(part.low);
      box.add(part.high);
    };
    if (last - first <= leaf_size) {
      for (std::size_t k = first; k < last; ++k) include(item_box(items_[k]));
    } else {
      Box spread;
      for (std::size_t k = first; k < last; ++k) spread.add(centres[items_[k]]);
      const Point extent = spread.extent();
      const auto axis = std::max_element(extent.begin(), extent.end()) - extent.begin();
      const std::size_t middle = (first + last) / 2;
      std::nth_element(items_.data() + first, items_.data() + middle, items_.data() + last,
                       [&](Index a, Index b) { return centres[a][axis] < centres[b][axis]; });
      include(build(2 * node + 1, first, middle, centres, item_box));
      include(build(2 * node + 2, middle, last, centres, item_box));
    }
    if (node >= boxes_.size()) boxes_.resize(node + 1);
    return boxes_[node] = box;
  }

  [[nodiscard]] double distance(std::size_t node, const Point& point) const {
    Point gap{};
    for (int d = 0; d < 3; ++d)
      gap[d] = std::max({boxes_[node].low[d] - point[d], point[d] - boxes_[node].high[d], 0.0});
    return norm(gap);
  }

  template <class Visit>
  // NOLINTNEXTLINE(misc-no-recursion): the tree is balanced
  void descend(std::size_t node, std::size_t first, std::size_t last, const Point& point, const double& radius,
               const Visit& visit) const {
    if (last - first <= leaf_size) {
      for (std::size_t k = first; k < last && radius >= 0; ++k) visit(items_[k]);
      return;
    }
    const std::array<std::size_t, 3> bounds{first, (first + last) / 2, last};
    const std::array<double, 2> gaps{distance(2 * node + 1, point), distance(2 * node + 2, point)};
    const std::size_t nearer = gaps[1] < gaps[0] ? 1 : 0;
    for (const std::size_t half : {nearer, 1 - nearer}) {
      if (gaps[half] <= radius) descend(2 * node + 1 + half, bounds[half], bounds[half + 1], point, radius, visit);
    }
  }

  std::vector<Index> items_;
  std::vector<Box> boxes_;  ///< the children of node n are 2n + 1 and 2n + 2
};

}  // namespace fluctus

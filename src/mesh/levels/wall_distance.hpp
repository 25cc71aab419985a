#pragma once

#include <span>

#include "base/motion.hpp"
#include "base/numbers/traced.hpp"
#include "mesh/box_tree.hpp"

namespace fluctus {

/// From any point to the nearest place on a face of some boundaries, or on their next periodic images.
class WallDistance {
 public:
  /// The mesh must outlive this.
  WallDistance(const Mesh& mesh, std::span<const int> walls, std::span<const Seam> seams);

  [[nodiscard]] std::vector<double> at(const std::vector<Point>& points, int threads) const;

  /// Where a search ended, which makes a good start for a point nearby.
  struct Nearest {
    Index face = 0;
    std::size_t motion = 0;
  };
  template <class Number>
  [[nodiscard]] Number at(const Point& point, Nearest& nearest) const;

 private:
  const std::vector<Point>& points_;
  std::vector<Face> faces_;
  BoxTree tree_;
  std::vector<Motion> motions_{1};
};

}  // namespace fluctus

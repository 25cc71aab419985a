#pragma once

#include <vector>

#include "mesh/box_tree.hpp"

namespace fluctus {

/// The whole boundary of a prepared mesh as segments or triangles, for finding the point of it nearest to another.
class Skin {
 public:
  struct Facet {
    Face face;
    Point normal;     ///< outward, of length 1
    double size;      ///< of its bounding box
    double set_size;  ///< of the bounding box of its boundary
  };

  struct Foot {
    Index facet = -1;  ///< none, if no facet qualified
    double distance = HUGE_VAL;
    Point point{};
    Point weights{};  ///< of the facet's nodes
  };

  explicit Skin(const Mesh& mesh);

  [[nodiscard]] const std::vector<Facet>& facets() const { return facets_; }

  /// Among the facets within `radius` that do not face against `direction`.
  [[nodiscard]] Foot nearest(const Point& point, const Point& direction = {}, double radius = HUGE_VAL) const;

 private:
  const std::vector<Point>& points_;
  std::vector<Facet> facets_;
  BoxTree tree_;
};

}  // namespace fluctus

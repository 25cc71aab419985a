#pragma once

#include "level/cell_metrics.hpp"
#include "multigrid/grid.hpp"

// Measures of stretched control volumes that take their faces alone. The centres of curved, thin agglomerates lie
// outside them, so distances between centres would mislead.
namespace fluctus {

/// For each edge, the area across its face's direction over the face's own, at the end where that is greater. It is 1
/// or more in an even grid, and one over the aspect ratio across thin cells.
std::vector<float> slenderness_of_edges(const mg::Grid& grid);

struct Slab {
  double width;      ///< a cell's longest edge
  double thickness;  ///< across its largest side
};

Slab slab_of(const CellShape& shape, const CellPoints& points);

/// Of a control volume, along a direction of length 1.
class Thickness {
 public:
  explicit Thickness(const mg::Grid& grid);
  [[nodiscard]] double along(Index node, const Point& direction) const;

 private:
  const mg::Grid& grid_;
  Buckets<const Point*> normals_;
};

}  // namespace fluctus

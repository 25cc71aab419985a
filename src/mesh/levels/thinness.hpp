#pragma once

#include "mesh/levels/cell_metrics.hpp"
#include "multigrid/grid.hpp"

// Measures of stretched control volumes that take their faces alone. The centres of curved, thin agglomerates lie
// outside them, so distances between centres would mislead.
namespace fluctus {

/// Of an edge, the area across its face's direction over the face's own, at the end where that is greater. It is 1
/// or more in an even grid, and one over the aspect ratio across thin cells.
template <class Number>
Number slenderness_of(const mg::Grid& grid, const Buckets<mg::Neighbour>& neighbours, Index edge);

template <class Number>
struct Slab {
  Number width;      ///< a cell's longest edge
  Number thickness;  ///< across its largest side
};

template <class Number>
Slab<Number> slab_of(const CellShape& shape, const CellVectors<Number>& points);

/// Of a control volume, along a direction of length 1.
class Thickness {
 public:
  explicit Thickness(const mg::Grid& grid);
  template <class Number>
  [[nodiscard]] Number along(Index node, const Triple<Number>& direction) const {
    Number shadow = 0.0;
    for (const Point* normal : normals_[node]) shadow += 0.5 * abs(dot(input<Number>(*normal), direction));
    return input<Number>(grid_.volumes[node]) / shadow;
  }

 private:
  const mg::Grid& grid_;
  Buckets<const Point*> normals_;
};

}  // namespace fluctus

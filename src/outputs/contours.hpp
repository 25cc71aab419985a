#pragma once

#include <span>
#include <vector>

#include "fluctus/mesh.hpp"

// Contours of nodal values on a sheet of triangles and quads that all turn the same way: the cells of a 2D mesh or the
// faces of a 3D boundary. Values are linear in each triangle, and a quad is two triangles.
namespace fluctus {

/// A place on a mesh edge, or a node if both ends are the same.
struct Crossing {
  Index below = 0;  ///< the node whose value is under the level
  Index above = 0;
  double fraction = 0;  ///< of the way from `below` to `above`

  [[nodiscard]] double of(std::span<const double> values) const {
    return values[below] + fraction * (values[above] - values[below]);
  }
  [[nodiscard]] Point in(const Mesh& mesh) const;
};

/// A closed contour ends with its first crossing.
using Contour = std::vector<Crossing>;

/// The lines on which the values equal `level`. Seen from where the sheet turns anticlockwise, each has the higher
/// values on its left.
std::vector<Contour> contours(std::span<const Face> sheet, std::span<const double> values, double level);

/// For each of the rising levels, the closed outlines of the region in which the values reach it. Holes turn the other
/// way.
std::vector<std::vector<Contour>> filled_contours(std::span<const Face> sheet, std::span<const double> values,
                                                  std::span<const double> levels);

}  // namespace fluctus

#pragma once

#include <array>
#include <span>
#include <vector>

#include "fluctus/mesh.hpp"

namespace fluctus {

using Triangle = std::array<Index, 3>;

/// Splits polygons of three or four nodes into triangles that turn the same way.
std::vector<Triangle> triangles_of(std::span<const Face> faces);

/// A place on a mesh edge.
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

/// The lines on which nodal values, taken as linear in each triangle, equal `level`. The triangles all turn the same
/// way; seen from where that is anticlockwise, each line has the higher values on its left.
std::vector<Contour> contours(std::span<const Triangle> triangles, std::span<const double> values, double level);

}  // namespace fluctus

#pragma once

#include <string>

#include "backends/mesher.hpp"
#include "mesh/cell_geometry.hpp"

// The triangles round a solid body.
namespace fluctus::meshgen {

Box box_of(const Triangles& skin);

/// Joins points that coincide, and drops the points and the triangles that are left without use or area.
Triangles welded(const Triangles& skin);

/// The welded part on the positive side of the plane across an axis, without what lies in that plane.
Triangles half_of(Triangles skin, int axis);

/// An edge, with the triangles that have it.
struct SkinEdge {
  Index a;
  Index b;
  std::vector<Index> cells;
};
std::vector<SkinEdge> edges_of(const Triangles& skin);

/// Throws InputError, with the place, unless the skin is closed but for a rim in the plane of symmetry, and does not
/// cross itself. Turns neighbouring triangles the same way.
void check_and_orient(Triangles& skin, std::optional<int> half, const std::string& label);

}  // namespace fluctus::meshgen

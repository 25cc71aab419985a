#pragma once

#include <functional>

#include "base/buckets.hpp"
#include "case/problem.hpp"
#include "fluctus/result.hpp"

namespace fluctus {

/// A mesh whose first nodes are those of a coarser one.
struct Refined {
  Mesh mesh;
  Buckets<> parents;  ///< for each further node, the coarser mesh's nodes whose mean it is

  /// Of `width` values for each node.
  [[nodiscard]] std::vector<double> interpolated(std::vector<double> values, std::size_t width = 1) const;
};

/// Halves the edges (a, b), a < b, that `is_marked`, and keeps the mesh conforming. A cell with all its edges marked
/// splits into similar ones; one with some, into simplices and pyramids. New nodes on a wall follow its curvature,
/// which the normals at the old nodes give.
Refined refine(const Mesh& mesh, const Problem& problem, const std::function<bool(Index, Index)>& is_marked);

}  // namespace fluctus

#pragma once

#include "case/design.hpp"
#include "studies/design/body.hpp"

namespace fluctus {

/// The changes of a body that a design may make: a sum of modes, so that no change gives the body exactly. The
/// variables are orthonormal in the slopes that they give the wall, which is about how the drag weighs them.
class ShapeSpace {
 public:
  /// `counts` are the modes of each side along the chord and the span. Throws InputError if the body does not suit.
  ShapeSpace(const Body& body, ShapeKind kind, std::array<int, 2> counts, bool twists);

  [[nodiscard]] std::size_t size() const { return modes_.size(); }
  /// For each node of the mesh; zero off the body.
  [[nodiscard]] std::vector<Point> displacements(const std::vector<double>& variables) const;
  /// The transpose.
  [[nodiscard]] std::vector<double> pull_back(const std::vector<Point>& by_displacements) const;

  /// The nodes that one mode moves, and how.
  using Mode = std::vector<std::pair<Index, Point>>;

 private:
  void orthonormalise(const Body& body);

  std::size_t nodes_;
  std::vector<Mode> modes_;
  std::vector<double> mixing_;  ///< by columns, the modes' weights for each variable
};

}  // namespace fluctus

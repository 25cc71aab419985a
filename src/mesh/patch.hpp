#pragma once

#include <optional>
#include <vector>

#include "base/motion.hpp"
#include "mesh/box_tree.hpp"

namespace fluctus {

/// Part of a mesh's boundary, as a cloud of nodes in which the images of another's can be looked up.
class Patch {
 public:
  Patch(const Mesh& mesh, const std::vector<Face>& faces);

  [[nodiscard]] const std::vector<Index>& nodes() const { return nodes_; }
  [[nodiscard]] const Point& point(std::size_t k) const { return mesh_->points[nodes_[k]]; }
  /// How far a partner may lie from where a motion takes node k.
  [[nodiscard]] double tolerance(std::size_t k) const { return tolerances_[k]; }
  /// Of its area.
  [[nodiscard]] const Point& centre() const { return centre_; }
  /// The sum of its faces' outward normals.
  [[nodiscard]] const Point& normal() const { return normal_; }

  /// The position of the node that is nearest to a place, if one lies within `radius`.
  [[nodiscard]] std::optional<std::size_t> nearest(const Point& place, double radius) const;
  /// For each node, the position in `other` of the node that the motion takes it to. Stops at the first without one.
  [[nodiscard]] std::vector<std::size_t> partners(const Patch& other, const Motion& motion) const;

 private:
  const Mesh* mesh_;
  std::vector<Index> nodes_;
  BoxTree tree_;
  std::vector<double> tolerances_;
  Point centre_{};
  Point normal_{};
};

}  // namespace fluctus

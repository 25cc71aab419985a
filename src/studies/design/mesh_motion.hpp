#pragma once

#include <optional>

#include "studies/design/body.hpp"

namespace fluctus {

/// Moves a mesh with its body, by inverse-distance weights (Luke, Collins and Blades 2012). The map is linear and
/// always starts from the first mesh. A node much nearer to one node of the wall than to the next moves as that does,
/// so a boundary layer keeps its thickness.
class MeshMotion {
 public:
  /// The body must outlive this.
  explicit MeshMotion(const Body& body);

  /// The mesh's points, from the displacements of the body's nodes among all nodes.
  [[nodiscard]] std::vector<Point> moved(const std::vector<Point>& displacements) const;
  /// The transpose: the derivatives by the body's nodes, with the mesh following.
  [[nodiscard]] std::vector<Point> pull_back(const std::vector<Point>& by_points) const;

 private:
  /// Some nodes of the boundaries, which act as one from afar.
  struct Cluster {
    Point centre;
    double radius;
    double area;
    Index node = -1;    ///< if it is a single one
    Index second = -1;  ///< otherwise its halves are the next cluster and this one
  };

  void split(std::span<Cluster> leaves);
  template <class Visit>
  void for_each_weight(const Point& point, Index cluster, double share, const Visit& visit) const;

  const Body& body_;
  std::vector<Cluster> clusters_;
  std::vector<bool> is_source_;
};

/// The centre of a cell that the new points fold or nearly flatten, if there is one.
std::optional<Point> tangled_place(const Mesh& mesh, const std::vector<Point>& points);

/// At each node of the body, the derivative by its shift into the flow, for a unit of area and with the mesh following.
std::vector<double> surface_sensitivity(const Body& body, const std::vector<Point>& by_points);

}  // namespace fluctus

#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "base/point.hpp"
#include "mesh/cell_shape.hpp"

namespace fluctus {

using CellPoints = std::array<Point, max_cell_nodes>;

/// A node of a cell, then the far ends of its two or three edges, right-handed in a positive cell.
using Corner = std::array<std::uint8_t, 4>;

/// Every node but a pyramid's apex.
std::span<const Corner> corners_of(CellType type);

inline void gather(const std::vector<Point>& points, const Index* nodes, int count, CellPoints& cell) {
  for (int k = 0; k < count; ++k) cell[k] = points[nodes[k]];
}

inline double corner_jacobian(const CellPoints& cell, const Corner& corner, int dimension) {
  const Point& origin = cell[corner[0]];
  const Point normal = cross(cell[corner[1]] - origin, cell[corner[2]] - origin);
  return dimension == 2 ? normal[2] : dot(normal, cell[corner[3]] - origin);
}

/// Signed, and exact for bilinear faces. The area in 2D.
double cell_volume(CellType type, const CellPoints& cell);

/// The mean of some nodes.
Point centre_of(const std::vector<Point>& points, const Index* nodes, int count);

/// Points outward for a face of a prepared mesh; its length is the face's size.
Point face_normal(const std::vector<Point>& points, const Face& face);

/// Reorders a cell's nodes so that its volume changes sign.
void mirror_cell(CellType type, Index* nodes);

/// A bounding box, empty at first.
struct Box {
  Point low{HUGE_VAL, HUGE_VAL, HUGE_VAL};
  Point high{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};

  void add(const Point& point) {
    for (int d = 0; d < 3; ++d) {
      low[d] = point[d] < low[d] ? point[d] : low[d];
      high[d] = point[d] > high[d] ? point[d] : high[d];
    }
  }
  [[nodiscard]] Point extent() const { return high - low; }
};

inline Box box_of(const std::vector<Point>& points, const Index* nodes, int count) {
  Box box;
  for (int k = 0; k < count; ++k) box.add(points[nodes[k]]);
  return box;
}

Box box_of(const std::vector<Point>& points, const std::vector<Face>& faces);

/// Of the nodes that cells use.
Box bounding_box(const Mesh& mesh);

}  // namespace fluctus

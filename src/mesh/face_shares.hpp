#pragma once

#include <numbers>
#include <vector>

#include "base/point.hpp"

namespace fluctus {

/// Of the circle that a point of a 2D mesh describes round the x axis.
inline double circumference(const Point& point) { return 2 * std::numbers::pi * std::abs(point[1]); }

/// Each node's part of a face's outward normal.
struct FaceShares {
  std::array<Point, 4> dual;   ///< over the part of the face that bounds the node's control volume
  std::array<Point, 4> basis;  ///< weighted by the node's basis function
};

/// The face's nodes are positions in `points`. A `revolved` face of a 2D mesh stands for the surface that it sweeps
/// round the x axis.
FaceShares face_shares(const Face& face, const Point* points, bool revolved = false);

/// A node's weight in the integrals over one boundary, of values that vary linearly between the nodes.
struct SurfaceShare {
  Index node;
  int boundary;
  Point place;
  Point normal;
  double area;  ///< more than the normal's length at a corner
};

/// For each boundary in turn, one share for each of its nodes.
std::vector<SurfaceShare> surface_shares(const Mesh& mesh, bool revolved);

}  // namespace fluctus

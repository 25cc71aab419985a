#pragma once

#include <numbers>
#include <vector>

#include "base/numbers/traced.hpp"

namespace fluctus {

/// Of the circle that a point of a 2D mesh describes round the x axis.
template <class Number>
Number circumference(const Triple<Number>& point) {
  return 2 * std::numbers::pi * abs(point[1]);
}

/// Each node's part of a face's outward normal.
template <class Number>
struct FaceSharesOf {
  std::array<Triple<Number>, 4> dual;   ///< over the part of the face that bounds the node's control volume
  std::array<Triple<Number>, 4> basis;  ///< weighted by the node's basis function
};
using FaceShares = FaceSharesOf<double>;

/// The face's nodes are positions in `points`. A `revolved` face of a 2D mesh stands for the surface that it sweeps
/// round the x axis.
template <class Number>
FaceSharesOf<Number> face_shares(const Face& face, const Triple<Number>* points, bool revolved = false);

/// The same for a face among a mesh's points.
template <class Number>
FaceSharesOf<Number> shares_of(const Face& face, const std::vector<Point>& points, bool revolved = false) {
  std::array<Triple<Number>, 4> corners{};
  Face own;
  for (int k = 0; k < face.size(); ++k) corners[own.nodes[k] = k] = input<Number>(points[face.nodes[k]]);
  return face_shares(own, corners.data(), revolved);
}

/// A node's weight in the integrals over one boundary, of values that vary linearly between the nodes.
struct SurfaceShare {
  Index node;
  int boundary;
  Point place;
  Point normal;
  double area;    ///< more than the normal's length at a corner
  int turn = -1;  ///< beyond a seam, which of Domain::turns takes the node's vectors there
};

/// For each boundary in turn, one share for each of its nodes.
std::vector<SurfaceShare> surface_shares(const Mesh& mesh, bool revolved);

}  // namespace fluctus

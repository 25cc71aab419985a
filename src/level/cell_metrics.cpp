#include "level/cell_metrics.hpp"

namespace fluctus {

FaceShares face_shares(const Face& face, const Point* points) {
  const Point& a = points[face.nodes[0]];
  const Point& b = points[face.nodes[1]];
  if (face.size() < 4) {
    const Point share = face.size() == 2 ? 0.5 * Point{b[1] - a[1], a[0] - b[0], 0}
                                         : (1.0 / 6) * cross(b - a, points[face.nodes[2]] - a);
    return {{share, share, share, {}}, {share, share, share, {}}};
  }
  // The face is centre + xi p + eta q + xi eta r on [-1, 1]^2, so its normal is linear in xi and eta.
  const Point& c = points[face.nodes[2]];
  const Point& d = points[face.nodes[3]];
  const Point p = 0.25 * ((b - a) + (c - d));
  const Point q = 0.25 * ((d - a) + (c - b));
  const Point r = 0.25 * ((a - b) + (c - d));
  const Point mean = cross(p, q);
  const Point along_xi = cross(p, r);
  const Point along_eta = cross(r, q);
  FaceShares shares;
  for (int k = 0; k < 4; ++k) {
    const Point slope = (k == 1 || k == 2 ? 1.0 : -1.0) * along_xi + (k >= 2 ? 1.0 : -1.0) * along_eta;
    shares.dual[k] = mean + 0.5 * slope;
    shares.basis[k] = mean + (1.0 / 3) * slope;
  }
  return shares;
}

CellPoints cell_normals(const CellShape& shape, const CellPoints& points) {
  CellPoints normals{};
  for (int s = 0; s < shape.side_count; ++s) {
    const Face& side = shape.sides[s];
    const FaceShares shares = face_shares(side, points.data());
    for (int k = 0; k < side.size(); ++k) normals[side.nodes[k]] += shares.basis[k];
  }
  return normals;
}

}  // namespace fluctus

#include "level/cell_metrics.hpp"

namespace fluctus {

CellPoints cell_normals(const CellShape& shape, const CellPoints& points, bool revolved, bool on_dual) {
  CellPoints normals{};
  for (int s = 0; s < shape.side_count; ++s) {
    const Face& side = shape.sides[s];
    const FaceShares shares = face_shares(side, points.data(), revolved);
    for (int k = 0; k < side.size(); ++k) normals[side.nodes[k]] += on_dual ? shares.dual[k] : shares.basis[k];
  }
  return normals;
}

}  // namespace fluctus

#include "mesh/face_shares.hpp"

#include <unordered_map>

#include "base/buckets.hpp"

namespace fluctus {

template <class Number>
FaceSharesOf<Number> face_shares(const Face& face, const Triple<Number>* points, bool revolved) {
  using Vector = Triple<Number>;
  const Vector& a = points[face.nodes[0]];
  const Vector& b = points[face.nodes[1]];
  if (revolved) {
    const Vector half = 0.5 * Vector{b[1] - a[1], a[0] - b[0], 0.0};
    const auto at = [&](double way) { return circumference(a + way * (b - a)) * half; };
    return {{at(0.25), at(0.75), {}, {}}, {at(1.0 / 3), at(2.0 / 3), {}, {}}};
  }
  if (face.size() < 4) {
    const Vector share = face.size() == 2 ? 0.5 * Vector{b[1] - a[1], a[0] - b[0], 0.0}
                                          : (1.0 / 6) * cross(b - a, points[face.nodes[2]] - a);
    return {{share, share, share, {}}, {share, share, share, {}}};
  }
  // The face is centre + xi p + eta q + xi eta r on [-1, 1]^2, so its normal is linear in xi and eta.
  const Vector& c = points[face.nodes[2]];
  const Vector& d = points[face.nodes[3]];
  const Vector p = 0.25 * ((b - a) + (c - d));
  const Vector q = 0.25 * ((d - a) + (c - b));
  const Vector r = 0.25 * ((a - b) + (c - d));
  const Vector mean = cross(p, q);
  const Vector along_xi = cross(p, r);
  const Vector along_eta = cross(r, q);
  FaceSharesOf<Number> shares;
  for (int k = 0; k < 4; ++k) {
    const Vector slope = (k == 1 || k == 2 ? 1.0 : -1.0) * along_xi + (k >= 2 ? 1.0 : -1.0) * along_eta;
    shares.dual[k] = mean + 0.5 * slope;
    shares.basis[k] = mean + (1.0 / 3) * slope;
  }
  return shares;
}

template FaceShares face_shares(const Face&, const Point*, bool);
template FaceSharesOf<Traced> face_shares(const Face&, const Triple<Traced>*, bool);

std::vector<SurfaceShare> surface_shares(const Mesh& mesh, bool revolved) {
  std::vector<SurfaceShare> surface;
  for (int b = 0; b < count_of(mesh.boundaries); ++b) {
    std::unordered_map<Index, std::size_t> positions;
    for (const Face& face : mesh.boundaries[b].faces) {
      const FaceShares shares = face_shares(face, mesh.points.data(), revolved);
      for (int k = 0; k < face.size(); ++k) {
        const Index node = face.nodes[k];
        const auto [position, is_new] = positions.try_emplace(node, surface.size());
        if (is_new) surface.push_back({node, b, mesh.points[node], {}, 0});
        surface[position->second].normal += shares.basis[k];
        surface[position->second].area += norm(shares.basis[k]);
      }
    }
  }
  return surface;
}

}  // namespace fluctus

#include "post/contours.hpp"

#include <cstdint>

#include "base/point.hpp"
#include "post/chains.hpp"

namespace fluctus {
namespace {

constexpr int key_shift = 32;

std::int64_t edge_key(Index below, Index above) { return (std::int64_t{below} << key_shift) | above; }

Crossing crossing_at(std::int64_t key, std::span<const double> values, double level) {
  const auto below = static_cast<Index>(key >> key_shift);
  const auto above = static_cast<Index>(key);
  return {below, above, (level - values[below]) / (values[above] - values[below])};
}

}  // namespace

std::vector<Triangle> triangles_of(std::span<const Face> faces) {
  std::vector<Triangle> triangles;
  triangles.reserve(2 * faces.size());
  for (const Face& face : faces) {
    for (int k = 2; k < face.size(); ++k) triangles.push_back({face.nodes[0], face.nodes[k - 1], face.nodes[k]});
  }
  return triangles;
}

Point Crossing::in(const Mesh& mesh) const {
  return mesh.points[below] + fraction * (mesh.points[above] - mesh.points[below]);
}

std::vector<Contour> contours(std::span<const Triangle> triangles, std::span<const double> values, double level) {
  std::vector<Link> links;
  for (const Triangle& triangle : triangles) {
    Link link{-1, -1};
    for (int k = 0; k < 3; ++k) {
      const Index a = triangle[k];
      const Index b = triangle[(k + 1) % 3];
      if (values[a] >= level && values[b] < level) link.from = edge_key(b, a);
      if (values[a] < level && values[b] >= level) link.to = edge_key(a, b);
    }
    if (link.from >= 0 && link.to >= 0) links.push_back(link);
  }
  std::vector<Contour> lines;
  for (const Chain& chain : join_links(std::move(links))) {
    Contour& line = lines.emplace_back();
    line.reserve(chain.size());
    for (const std::int64_t key : chain) line.push_back(crossing_at(key, values, level));
  }
  return lines;
}

}  // namespace fluctus

#include "mesh/generators/wall_layers.hpp"

#include <algorithm>

#include "base/buckets.hpp"
#include "mesh/generators/assembly.hpp"
#include "mesh/generators/contacts.hpp"
#include "mesh/generators/smooth_curve.hpp"

namespace fluctus::meshgen {
namespace {

constexpr double fanned_turn = 50 * pi / 180;
constexpr double fan_step = 22 * pi / 180;

/// A line of nodes from the wall.
struct LayerRay {
  Complex foot;
  Complex direction;  ///< longer than 1 in a hollow corner, so that the layers keep their thickness
  double spacing;     ///< along the wall
  std::vector<Index> nodes;
  std::size_t layers = 0;
};

std::vector<LayerRay> rays_round(const Outline& wall, Index first) {
  const Index count = count_of(wall) - 1;
  std::vector<LayerRay> rays;
  for (Index k = 0; k < count; ++k) {
    const Complex before = wall[(k + count - 1) % count];
    const double turn = turn_at(before, wall[k], wall[k + 1]);
    const Complex normal = Complex(0, -1) * (wall[k] - before) / std::abs(wall[k] - before);
    const double spacing = std::min(std::abs(wall[k] - before), std::abs(wall[k + 1] - wall[k]));
    const int steps = turn > fanned_turn ? static_cast<int>(std::ceil(turn / fan_step)) : 0;
    for (int step = 0; step <= steps; ++step) {
      const Complex turned = steps > 0 ? std::polar(1.0, turn * step / steps)
                                       : std::polar(1 / std::cos(std::min(turn, 0.0) / 2), turn / 2);
      rays.push_back({wall[k], normal * turned, spacing, {first + k}});
    }
  }
  return rays;
}

void add_between(Mesh& mesh, const std::vector<Index>& a, const std::vector<Index>& b) {
  const std::size_t shared = std::min(a.size(), b.size());
  for (std::size_t j = 1; j < shared; ++j) {
    if (a[j - 1] == b[j - 1]) {
      add_cell(mesh, CellType::tri, {a[j - 1], a[j], b[j]});
    } else {
      add_cell(mesh, CellType::quad, {a[j - 1], a[j], b[j], b[j - 1]});
    }
  }
  if (a.size() != b.size())
    add_cell(mesh, CellType::tri, {a[shared - 1], (a.size() > shared ? a : b).back(), b[shared - 1]});
}

}  // namespace

std::vector<Index> add_wall_layers(Mesh& mesh, std::span<const Outline> walls, std::size_t wall, Index first,
                                   double first_height, double growth) {
  std::vector<LayerRay> rays = rays_round(walls[wall], first);
  const auto height = [&](std::size_t layers) { return first_height * (std::pow(growth, layers) - 1) / (growth - 1); };
  for (LayerRay& ray : rays) {
    // This leaves the layers about a quarter of a gap.
    const auto has_room = [&](double reach) {
      return std::ranges::all_of(walls, [&](const Outline& other) {
        return distance_to(other, ray.foot + 2.2 * reach * ray.direction) > 1.5 * reach;
      });
    };
    while (height(ray.layers + 1) - height(ray.layers) < 0.8 * ray.spacing) ++ray.layers;
    while (ray.layers > 1 && !has_room(height(ray.layers))) --ray.layers;
    ray.layers = std::max<std::size_t>(ray.layers, 1);
  }
  const std::size_t count = rays.size();
  for (std::size_t k = 0; k < 4 * count; ++k) {
    const std::size_t own = (k < 2 * count ? k : 4 * count - k) % count;
    for (const std::size_t beside : {own + 1, own + count - 1})
      rays[own].layers = std::min(rays[own].layers, rays[beside % count].layers + 1);
  }
  std::vector<Index> front;
  for (LayerRay& ray : rays) {
    for (std::size_t j = 1; j <= ray.layers; ++j) {
      ray.nodes.push_back(count_of(mesh.points));
      mesh.points.push_back(point_of(ray.foot + height(j) * ray.direction));
    }
    front.push_back(ray.nodes.back());
  }
  for (std::size_t k = 0; k < count; ++k) add_between(mesh, rays[k].nodes, rays[(k + 1) % count].nodes);
  return front;
}

}  // namespace fluctus::meshgen

#include "mesh/generators/o_mesh.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "mesh/generators/assembly.hpp"
#include "mesh/generators/spacing.hpp"

namespace fluctus::meshgen {
namespace {

/// The height of an equilateral triangle over its base.
constexpr double triangle_height = std::numbers::sqrt3 / 2;

/// Equally spaced nodes on one level.
struct Ring {
  double level;
  int count;
  bool staggered = false;  ///< turned by half a step
  bool regular = true;     ///< its nodes stay where they are laid out
  Index first = 0;

  [[nodiscard]] Index node(int i) const { return first + i % count; }
  [[nodiscard]] double angle(int i) const { return 2 * pi * (i + (staggered ? 0.5 : 0)) / count; }
  /// The middle of edge i, in units of pi / count.
  [[nodiscard]] std::int64_t middle(int i) const { return 2 * i + (staggered ? 2 : 1); }
};

std::vector<Ring> quad_rings(const OMesh& plan) {
  std::vector<Ring> rings;
  for (const double level : growing_steps(plan.outward, 2 * pi / plan.round, plan.outer_level)) {
    rings.push_back({level, plan.round});
  }
  return rings;
}

/// Continues `rings` to the far field in `layers` layers, with as many nodes on each ring as keep triangles
/// equilateral.
std::vector<Ring> with_triangles(std::vector<Ring> rings, int layers, const OMesh& plan) {
  constexpr int fewest_nodes = 12;
  const double start = rings.back().level;
  const std::vector<double> levels =
      growing_steps(layers, triangle_height * 2 * pi / plan.round, plan.outer_level - start);
  for (int j = 1; j <= layers; ++j) {
    const double ideal = 2 * pi * triangle_height / (levels[j] - levels[j - 1]);
    // An even count keeps the mirror symmetry.
    const int count = std::clamp(2 * static_cast<int>(std::lround(ideal / 2)), fewest_nodes, plan.round);
    rings.push_back({start + levels[j], count, !rings.back().staggered, j == layers});
  }
  return rings;
}

std::vector<Ring> triangle_rings(const OMesh& plan) {
  const double square = 2 * pi / plan.round;
  const bool hybrid = plan.cells == CellMix::hybrid;
  // Layers of a fixed count keep the cells at the wall regular.
  const int wall_layers = hybrid ? std::max(1, std::min(plan.round / 16, plan.outward / 3)) : plan.round / 48;
  std::vector<Ring> wall;
  for (int j = 0; j <= wall_layers; ++j) {
    wall.push_back({j * square * (hybrid ? 1 : triangle_height), plan.round, !hybrid && j % 2 == 1});
  }
  // The fewest layers that give the nodes asked for, short of flattening the triangles.
  const auto too_few_nodes = [&](int layers) {
    std::int64_t nodes = 0;
    for (const Ring& ring : with_triangles(wall, layers, plan)) nodes += ring.count;
    return nodes < static_cast<std::int64_t>(plan.round) * (plan.outward + 1);
  };
  const double depth = plan.outer_level - wall.back().level;
  int high = std::max(2, static_cast<int>(std::lround(depth / (triangle_height * square))));
  // Fewer layers than this would grow by more than a tenth each.
  int low = std::min(high, static_cast<int>(std::ceil(std::log1p(0.1 * high) / 0.1)));
  while (low < high) {
    const int middle = (low + high) / 2;
    if (too_few_nodes(middle)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return with_triangles(wall, low, plan);
}

void join_with_quads(Mesh& mesh, const Ring& inner, const Ring& outer) {
  for (int i = 0; i < inner.count; ++i) {
    add_cell(mesh, CellType::quad, {inner.node(i), outer.node(i), outer.node(i + 1), inner.node(i + 1)});
  }
}

/// Each edge of either ring is the base of one triangle; they are taken in the order of their middles.
void join_with_triangles(Mesh& mesh, const Ring& inner, const Ring& outer) {
  for (int i = 0, o = 0; i < inner.count || o < outer.count;) {
    const std::int64_t lead = inner.middle(i) * outer.count - outer.middle(o) * inner.count;
    // Ties go one way above the axis and the other way below it.
    const bool inner_first = lead == 0 ? inner.middle(i) < inner.count : lead < 0;
    if (o == outer.count || (i < inner.count && inner_first)) {
      add_cell(mesh, CellType::tri, {inner.node(i), outer.node(o), inner.node(i + 1)});
      ++i;
    } else {
      add_cell(mesh, CellType::tri, {inner.node(i), outer.node(o), outer.node(o + 1)});
      ++o;
    }
  }
}

/// Evens out the triangles where the count of nodes changes. `places` are level + i angle.
void relax(std::vector<Complex>& places, const std::vector<Ring>& rings, const std::vector<Index>& triangles) {
  for (int sweep = 0; sweep < 4; ++sweep) {
    std::vector<Complex> pull(places.size());
    std::vector<int> neighbours(places.size());
    for (std::size_t corner = 0; corner < triangles.size(); ++corner) {
      const Index node = triangles[corner];
      const Complex edge = places[triangles[corner % 3 == 2 ? corner - 2 : corner + 1]] - places[node];
      pull[node] += Complex(edge.real(), std::remainder(edge.imag(), 2 * pi));
      ++neighbours[node];
    }
    for (const Ring& ring : rings) {
      if (ring.regular) continue;
      for (Index node = ring.first; node < ring.first + ring.count; ++node) {
        places[node] += 0.7 / neighbours[node] * pull[node];
      }
    }
  }
}

}  // namespace

Mesh make_o_mesh(const OMesh& plan) {
  std::vector<Ring> rings = plan.cells == CellMix::quad ? quad_rings(plan) : triangle_rings(plan);
  std::vector<Complex> places;
  for (Ring& ring : rings) {
    ring.first = static_cast<Index>(places.size());
    for (int i = 0; i < ring.count; ++i) places.emplace_back(ring.level, ring.angle(i));
  }
  Mesh mesh;
  for (std::size_t j = 1; j < rings.size(); ++j) {
    const bool aligned = rings[j - 1].staggered == rings[j].staggered;
    (aligned ? join_with_quads : join_with_triangles)(mesh, rings[j - 1], rings[j]);
  }
  if (plan.cells != CellMix::quad) relax(places, rings, mesh.blocks.back().nodes);
  for (const Complex place : places) mesh.points.push_back(point_of(plan.map(place.imag(), place.real())));

  const Ring& wall = rings.front();
  const Ring& far = rings.back();
  for (int i = 0; i < wall.count; ++i) add_face(mesh, plan.wall, {{wall.node(i + 1), wall.node(i), -1, -1}});
  for (int i = 0; i < far.count; ++i) add_face(mesh, "farfield", {{far.node(i), far.node(i + 1), -1, -1}});
  return mesh;
}

}  // namespace fluctus::meshgen

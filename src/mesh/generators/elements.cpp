#include <fmt/format.h>
#include <algorithm>
#include <utility>

#include "backends/mesher.hpp"
#include "base/buckets.hpp"
#include "fluctus/error.hpp"
#include "mesh/generators/assembly.hpp"
#include "mesh/generators/contacts.hpp"
#include "mesh/generators/graded_sizes.hpp"
#include "mesh/generators/request.hpp"
#include "mesh/generators/shapes.hpp"
#include "mesh/generators/smooth_curve.hpp"
#include "mesh/generators/spacing.hpp"
#include "mesh/generators/wall_layers.hpp"

// An airfoil of several elements: Gmsh's triangles, outside our own layers of quads.
namespace fluctus::meshgen {
namespace {

// At a fineness of 1. Finer cells give less false drag, and cost time.
constexpr double element_growth = 0.12;
constexpr double turn_per_edge = 3 * pi / 180;
constexpr double edges_across_gap = 7;
/// Of the geometric mean of an element's length and 1.
constexpr double longest_wall_edge = 0.012;
constexpr double corner_edge = 0.001;

std::vector<SizeSource> wall_sources(const std::vector<Outline>& elements, std::size_t own, double fineness) {
  const Outline& outline = elements[own];
  double length = 0;
  for (std::size_t k = 1; k < outline.size(); ++k) length += 0.5 * std::abs(outline[k] - outline[k - 1]);
  const double scale = std::sqrt(length) / fineness;
  std::vector<SizeSource> sources;
  const std::vector<SmoothCurve> curves = smooth_curves(outline);
  for (const SmoothCurve& curve : curves) {
    const int samples = 2 + static_cast<int>(1000 * curve.length() / length);
    const double step = curve.length() / samples;
    sources.push_back({point_of(curve(0)), std::min(corner_edge * scale, curve.length() / 2)});
    for (int k = 1; k < samples; ++k) {
      const Complex at = curve(k * step);
      const double radius = step / std::abs(turn_at(curve((k - 1) * step), at, curve((k + 1) * step)));
      double size = std::clamp(turn_per_edge * radius / fineness, 0.3 * corner_edge * scale, longest_wall_edge * scale);
      for (std::size_t other = 0; other < elements.size(); ++other) {
        if (other != own) size = std::min(size, distance_to(elements[other], at) / (edges_across_gap * fineness));
      }
      sources.push_back({point_of(at), size});
    }
  }
  return sources;
}

/// From the trailing edge, along its bisector and then ever more along x.
void add_wake(const Outline& wall, double fineness, std::vector<SizeSource>& sources) {
  const std::size_t count = wall.size() - 1;
  const auto tail = static_cast<std::size_t>(
      std::max_element(wall.begin(), wall.end() - 1, [](Complex a, Complex b) { return a.real() < b.real(); }) -
      wall.begin());
  const Complex leaving = 2.0 * wall[tail] - wall[(tail + 10) % count] - wall[(tail + 10 * count - 10) % count];
  Complex place = wall[tail];
  for (double way = 0; way < 2;) {
    const double size = (0.003 + 0.03 * way) / fineness;
    sources.push_back({point_of(place), size});
    place += std::polar(size, std::arg(leaving) / (1 + 3 * way));
    way += size;
  }
}

}  // namespace

Mesh elements_mesh(const MeshSpec& spec, const std::vector<Outline>& elements) {
  const bool is_viscous = spec.layer.reynolds > 0;
  if (!spec.size.empty() || spec.cells.value_or(is_viscous ? CellMix::hybrid : CellMix::tri) !=
                                (is_viscous ? CellMix::hybrid : CellMix::tri)) {
    throw InputError(spec.shape +
                     ": several elements get triangles, and quads in boundary layers, with no counts\nleave out --size "
                     "and --cells; --fineness 2 halves the edges");
  }
  const double fineness = spec.fineness.value_or(1);
  const double growth = element_growth / fineness;
  std::vector<SizeSource> sources;
  for (std::size_t k = 0; k < elements.size(); ++k)
    std::ranges::copy(wall_sources(elements, k, fineness), std::back_inserter(sources));
  const GradedSizes on_walls(std::exchange(sources, {}), growth);

  Mesh mesh;
  std::vector<Outline> walls;
  std::vector<std::vector<Index>> fronts;
  for (const Outline& element : elements) {
    Outline& wall = walls.emplace_back();
    for (const SmoothCurve& curve : smooth_curves(element))
      std::ranges::copy(curve.divide([&](Complex at, Complex) { return on_walls(point_of(at)); }),
                        std::back_inserter(wall));
    std::vector<Index>& nodes = fronts.emplace_back();
    const Index first = count_of(mesh.points);
    for (Index k = 0; k < count_of(wall); ++k) {
      nodes.push_back(first + k);
      mesh.points.push_back(point_of(wall[k]));
      add_face(mesh, fmt::format("element_{}", walls.size()), {{first + k, first + (k + 1) % count_of(wall), -1, -1}});
    }
    wall.push_back(wall.front());
  }
  require_apart(walls, spec.shape);
  for (std::size_t k = 0; is_viscous && k < walls.size(); ++k) {
    // The friction on a slat or a flap is far above that at mid chord.
    fronts[k] = add_wall_layers(mesh, walls, k, fronts[k].front(), 0.5 * first_height(spec.layer) / fineness,
                                1 + 0.2 / fineness);
    add_wake(walls[k], fineness, sources);
  }
  for (const std::vector<Index>& front : fronts) {
    for (std::size_t k = 0; k < front.size(); ++k) {
      const Point& a = mesh.points[front[k]];
      const Point& b = mesh.points[front[(k + 1) % front.size()]];
      sources.push_back({0.5 * (a + b), norm(b - a)});
    }
  }

  const double radius = checked_farfield(spec, 100);
  const auto on_circle = static_cast<Index>(2 * pi / growth);
  std::vector<Index>& circle = *fronts.emplace(fronts.begin());
  for (Index k = 0, first = count_of(mesh.points); k < on_circle; ++k) {
    circle.push_back(first + k);
    mesh.points.push_back(point_of(0.5 + std::polar(radius, 2 * pi * k / on_circle)));
    add_face(mesh, "farfield", {{first + k, first + (k + 1) % on_circle, -1, -1}});
  }
  Loops loops;
  std::vector<Index> numbers;
  for (const std::vector<Index>& front : fronts) {
    loops.emplace_back();
    for (const Index node : front) loops.back().push_back(mesh.points[node]);
    numbers.insert(numbers.end(), front.begin(), front.end());
  }
  const GradedSizes sizes(std::move(sources), growth);
  const Triangles outside = mesher().fill(loops, std::cref(sizes));
  while (numbers.size() < outside.points.size()) {
    mesh.points.push_back(outside.points[numbers.size()]);
    numbers.push_back(count_of(mesh.points) - 1);
  }
  for (const auto& [a, b, c] : outside.cells) add_cell(mesh, CellType::tri, {numbers[a], numbers[b], numbers[c]});
  return mesh;
}

}  // namespace fluctus::meshgen

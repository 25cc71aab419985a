#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "outputs/report/pictures.hpp"
#include "outputs/sheet.hpp"

namespace fluctus::report {
namespace {

constexpr std::size_t most_agglomerates = 1200;

/// For each node, the factor by which the view can shrink towards the focus before the node leaves it.
std::vector<float> reach_of_nodes(const Mesh& mesh, const View& view, const Point& focus) {
  std::vector<float> reach;
  reach.reserve(mesh.points.size());
  for (const Point& point : mesh.points) {
    const auto along = [&](int k) {
      const double edge = point[k] > focus[k] ? view.ranges[k].high : view.ranges[k].low;
      return point[k] == focus[k] ? 0 : std::abs((point[k] - focus[k]) / (edge - focus[k]));
    };
    reach.push_back(static_cast<float>(std::max(along(0), along(1))));
  }
  return reach;
}

struct Zoom {
  std::size_t agglomerates = 0;
  double factor = 1;
};

Zoom zoom_for(const std::vector<Index>& group_of, const std::vector<float>& reach) {
  std::vector<float> nearest(1 + *std::max_element(group_of.begin(), group_of.end()), 1);
  for (std::size_t node = 0; node < reach.size(); ++node) {
    if (group_of[node] >= 0) nearest[group_of[node]] = std::min(nearest[group_of[node]], reach[node]);
  }
  if (nearest.size() <= most_agglomerates) return {nearest.size(), 1};
  std::nth_element(nearest.begin(), nearest.begin() + most_agglomerates, nearest.end());
  return {nearest.size(), std::max(1e-6F, nearest[most_agglomerates])};
}

std::vector<Shape> patches(const Mesh& mesh, std::span<const Face> sheet, const View& view,
                           const std::vector<Index>& group_of) {
  std::vector<Shape> shapes;
  for (const char* tint : {"#a9cbe8", "#f6c9a0", "#b5dfb8", "#f2b8c0", "#cfc3e8", "#f5e8a3", "#a8dede", "#e9edf2"}) {
    shapes.push_back({"", tint, "#39445599", 0.5});
  }
  Pen pen(view);
  for (const Outline& outline : group_outlines(mesh, sheet, group_of)) {
    for (const Point& point : outline.points) pen.add(point);
    // Scattering the tints keeps a regular numbering from showing as stripes.
    const std::uint32_t scattered = static_cast<std::uint32_t>(outline.group) * 2654435761U;
    pen.draw(shapes[(scattered >> 29) % shapes.size()].path);
  }
  return shapes;
}

}  // namespace

std::vector<Figure> level_pictures(const Mesh& mesh, std::span<const Face> sheet, const std::vector<Face>& walls,
                                   const View& view, const Point& focus,
                                   std::span<const std::vector<Index>> agglomerates) {
  const std::vector<float> reach = reach_of_nodes(mesh, view, focus);
  std::vector<Figure> figures;
  for (const std::vector<Index>& group_of : agglomerates) {
    const Zoom zoom = zoom_for(group_of, reach);
    View near = view;
    near.units = 900;
    for (int k = 0; k < 2; ++k) {
      near.ranges[k] = {std::lerp(focus[k], view.ranges[k].low, zoom.factor),
                        std::lerp(focus[k], view.ranges[k].high, zoom.factor)};
    }
    const bool wide = near.extent()[0] > 2.2 * near.extent()[1];
    const std::string title = fmt::format("Level {}: {} agglomerates", figures.size() + 1, zoom.agglomerates);
    Figure figure = near.figure(title, wide ? Size::half : Size::third);
    figure.shapes = zoom.factor < 1 ? patches(mesh, near.select(mesh, sheet), near, group_of)
                                    : patches(mesh, sheet, near, group_of);
    for (Shape& shape : wall_shapes(mesh, walls, near)) figure.shapes.push_back(std::move(shape));
    if (zoom.factor < 0.95) figure.caption += fmt::format("Enlarged {:.1f} times.", 1 / zoom.factor);
    figures.push_back(std::move(figure));
  }
  return figures;
}

}  // namespace fluctus::report

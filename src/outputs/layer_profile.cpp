#include "outputs/layer_profile.hpp"

#include <algorithm>
#include <map>

#include "base/point.hpp"
#include "outputs/surface.hpp"

namespace fluctus {
namespace {

/// The nodes that lie above `foot`, from the wall outward: at each distance, the one that is nearest to its normal.
std::vector<Index> nodes_above(const Mesh& mesh, const std::vector<double>& distances, Index foot, double reach) {
  constexpr double widest_slant = 1.1;  // over the wall distance, the distance from the foot
  constexpr double least_growth = 0.05;
  const auto slant = [&](Index node) { return norm(mesh.points[node] - mesh.points[foot]) / distances[node]; };
  std::vector<Index> cone;
  for (Index node = 0; node < static_cast<Index>(mesh.points.size()); ++node) {
    if (distances[node] > 0 && distances[node] < reach && slant(node) < widest_slant) cone.push_back(node);
  }
  std::ranges::sort(cone, {}, slant);
  std::map<double, Index> by_height;
  for (const Index node : cone) {
    const double height = std::log(distances[node]);
    const auto next = by_height.lower_bound(height - least_growth);
    if (next == by_height.end() || next->first > height + least_growth) by_height[height] = node;
  }
  std::vector<Index> nodes;
  nodes.reserve(by_height.size());
  for (const auto& [height, node] : by_height) nodes.push_back(node);
  return nodes;
}

/// Ends the nodes at one and a half times the distance at which the speed stops rising.
void trim_to_layer(std::vector<Index>& nodes, const std::vector<double>& distances, const std::vector<Field>& fields) {
  constexpr double least_rise = 0.02;  // of the speed's logarithm against the distance's; the law of the wall has 0.1
  const auto speed = [&](Index node) { return norm(vector_at(fields, "velocity", node)); };
  const double fastest = speed(std::ranges::max(nodes, {}, speed));
  const auto edge = std::ranges::adjacent_find(nodes, [&](Index a, Index b) {
    return speed(a) > 0.7 * fastest &&
           std::log(speed(b) / speed(a)) < least_rise * std::log(distances[b] / distances[a]);
  });
  if (edge == nodes.end()) return;
  const double end = 1.5 * distances[*edge];
  std::erase_if(nodes, [&](Index node) { return distances[node] > end; });
}

}  // namespace

std::vector<LayerPoint> layer_profile(const Mesh& mesh, const Problem& problem, const Result& result, Index foot) {
  const std::vector<Field>& fields = result.fields;
  const std::vector<double>& distances = *find_field(fields, "wall_distance");
  std::vector<Index> nodes = nodes_above(mesh, distances, foot, 0.5 * problem.reference.length);
  if (nodes.empty()) return {};
  trim_to_layer(nodes, distances, fields);
  const Point outer = vector_at(fields, "velocity", nodes.back());
  const double free_speed = result.mach * problem.units.speed;
  const double density = (*find_field(fields, "density"))[foot] / problem.units.density;
  const double friction_speed = std::sqrt(0.5 * norm(vector_at(fields, "cf", foot)) / density);
  const double wall_units = (*find_field(fields, "y_plus"))[foot] / distances[nodes.front()];
  std::vector<LayerPoint> profile;
  for (const Index node : nodes) {
    const double speed = dot(vector_at(fields, "velocity", node), outer) / (norm(outer) * free_speed);
    profile.push_back({distances[node], speed, wall_units * distances[node], speed / friction_speed});
  }
  return profile;
}

}  // namespace fluctus

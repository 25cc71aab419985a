#include "mesh/levels/stencils.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <limits>

namespace fluctus {
namespace {

Index other_end(const mg::Edge& edge, Index node) { return edge.a == node ? edge.b : edge.a; }

struct Ray {
  Point direction;  ///< of length 1
  double length;
  Index node;
};

/// The non-negative combination of rays that gives the unit vector `along` with the least sum, if there is one.
/// The ray nearest to `along` is always among them, which makes the search quick.
Continuation enclose(const Point& along, std::span<Ray> rays, int dimension) {
  constexpr double slack = 1e-9;
  // The order of the rays breaks ties, and must not depend on how a partition numbers the nodes.
  std::sort(rays.begin(), rays.end(), [&](const Ray& a, const Ray& b) {
    return std::pair(dot(a.direction, along), a.direction) > std::pair(dot(b.direction, along), b.direction);
  });
  const Ray out_of_plane{{0, 0, 1}, 1, rays[0].node};
  Continuation best{.terms = 0};
  double least_sum = 20;  // a cone so wide is nearly flat, and would amplify noise
  for (std::size_t j = 1; j < rays.size(); ++j) {
    const Point normal = cross(rays[0].direction, rays[j].direction);
    const std::span<const Ray> thirds =
        dimension == 2 ? std::span(&out_of_plane, 1) : std::span<const Ray>(rays.subspan(j + 1));
    for (const Ray& third : thirds) {
      const double volume = dot(normal, third.direction);
      if (std::abs(volume) < slack) continue;
      const Point shares =
          (1 / volume) * Point{dot(along, cross(rays[j].direction, third.direction)),
                               dot(along, cross(third.direction, rays[0].direction)), dot(along, normal)};
      const double sum = shares[0] + shares[1] + shares[2];
      if (std::min({shares[0], shares[1], shares[2]}) < -slack || sum > least_sum - slack) continue;
      least_sum = sum;
      best = {dimension,
              {rays[0].node, rays[j].node, third.node},
              {shares[0] / rays[0].length, shares[1] / rays[j].length, shares[2] / third.length}};
    }
  }
  return best;
}

}  // namespace

template <class Number>
void gradient_weights(int dimension, const std::vector<Triple<Number>>& offsets, std::vector<Triple<Number>>& weights) {
  weights.clear();
  std::array<Triple<Number>, 3> moments{};
  for (const Triple<Number>& offset : offsets) {
    const Triple<Number>& weighted = weights.emplace_back((1.0 / dot(offset, offset)) * offset);
    for (int d = 0; d < dimension; ++d) moments[d] += offset[d] * weighted;
  }
  if (dimension == 2) moments[2][2] = 1.0;
  // Only the outermost ghost nodes can lack the neighbours for a gradient, and theirs is never used.
  const bool is_singular = !(dot(moments[0], cross(moments[1], moments[2])) > 1e-18);
  const auto rows = is_singular ? decltype(moments){} : inverse_rows(moments[0], moments[1], moments[2]);
  for (Triple<Number>& weight : weights) weight = {dot(rows[0], weight), dot(rows[1], weight), dot(rows[2], weight)};
}

template void gradient_weights(int, const std::vector<Point>&, std::vector<Point>&);
template void gradient_weights(int, const std::vector<Triple<Traced>>&, std::vector<Triple<Traced>>&);

std::vector<double> longest_edges(const mg::Grid& grid) {
  std::vector<double> longest(grid.nodes(), 0);
  for (const mg::Edge& edge : grid.edges) {
    const Point along = grid.points[edge.b] - grid.points[edge.a];
    for (const Index node : {edge.a, edge.b}) longest[node] = std::max(longest[node], dot(along, along));
  }
  for (double& length : longest) length = std::sqrt(length);
  return longest;
}

template <class Number>
Number aspect_ratio_across(const mg::Grid& grid, const Buckets<mg::Neighbour>& neighbours, Index edge) {
  constexpr double squared_sine_of_crossing = 0.09;
  const Point along = way_along<double>(grid, grid.edges[edge]);
  double shortest = std::numeric_limits<double>::infinity();
  Index crossing = edge;
  for (const Index node : {grid.edges[edge].a, grid.edges[edge].b}) {
    for (const mg::Neighbour& next : neighbours[node]) {
      const Point offset = grid.points[next.node] - grid.points[node];
      const double squared = dot(offset, offset);
      if (squared >= shortest ||
          square(dot(offset, along)) >= (1 - squared_sine_of_crossing) * squared * dot(along, along))
        continue;
      shortest = squared;
      crossing = next.edge;
    }
  }
  return norm(way_along<Number>(grid, grid.edges[crossing])) / norm(way_along<Number>(grid, grid.edges[edge]));
}

template double aspect_ratio_across(const mg::Grid&, const Buckets<mg::Neighbour>&, Index);
template Traced aspect_ratio_across(const mg::Grid&, const Buckets<mg::Neighbour>&, Index);

Continuation continuation(const mg::Grid& grid, const Buckets<mg::Neighbour>& neighbours, const LineLinks& links,
                          Index edge, int end) {
  const Index node = end == 0 ? grid.edges[edge].a : grid.edges[edge].b;
  const Index behind = other_end(grid.edges[edge], node);
  if (const Index next_edge = links.empty() ? -1 : links[edge][end]; next_edge >= 0) {
    const Index next = other_end(grid.edges[next_edge], node);
    const Index last_edge = links[next_edge][grid.edges[next_edge].a == next ? 0 : 1];
    return {1, {next, next, next}, {1, 0, 0}, last_edge < 0 ? -1 : other_end(grid.edges[last_edge], next)};
  }

  std::vector<Ray> rays;
  for (const mg::Neighbour& next : neighbours[node]) {
    const Point offset = grid.points[next.node] - grid.points[node];
    if (next.node != behind) rays.push_back({(1 / norm(offset)) * offset, norm(offset), next.node});
  }
  const Point along = grid.points[node] - grid.points[behind];
  Continuation found =
      rays.empty() ? Continuation{.terms = 0} : enclose((1 / norm(along)) * along, rays, grid.dimension);
  for (double& weight : found.weights) weight = std::max(0.0, weight) * norm(along);
  // Among flat cells a long edge may be continued by many times a short one, which would make a scheme far too stiff.
  constexpr double heaviest = 5;
  if (found.terms == 0 || std::ranges::max(found.weights) > heaviest) return {1, {behind, behind, behind}, {-1, 0, 0}};
  return found;
}

Triple<Traced> traced_weights(const mg::Grid& grid, Index edge, int end, const Continuation& next) {
  if (next.terms == 1) return constant<Traced>(next.weights);
  const Index node = end == 0 ? grid.edges[edge].a : grid.edges[edge].b;
  const auto to = [&](Index other) { return input<Traced>(grid.points[other]) - input<Traced>(grid.points[node]); };
  const auto rows = inverse_rows(to(next.nodes[0]), to(next.nodes[1]),
                                 next.terms == 3 ? to(next.nodes[2]) : constant<Traced>({0, 0, 1}));
  const Triple<Traced> along = -1.0 * to(other_end(grid.edges[edge], node));
  return {max(dot(rows[0], along), 0.0), max(dot(rows[1], along), 0.0), max(dot(rows[2], along), 0.0)};
}

}  // namespace fluctus

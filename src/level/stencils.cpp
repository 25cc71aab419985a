#include "level/stencils.hpp"

#include <Eigen/Core>
#include <Eigen/LU>
#include <algorithm>
#include <limits>

namespace fluctus {
namespace {

double square(double x) { return x * x; }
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

void gradient_weights(const Offsets& offsets, int dimension, Index node, std::span<const mg::Neighbour> around,
                      std::vector<Point>& weights) {
  weights.clear();
  Eigen::Matrix3d moments = Eigen::Matrix3d::Zero();
  for (const mg::Neighbour& next : around) {
    const Point offset = offsets(node, next.node);
    const Point& weighted = weights.emplace_back((1 / dot(offset, offset)) * offset);
    moments += Eigen::Vector3d::Map(weighted.data()) * Eigen::Vector3d::Map(offset.data()).transpose();
  }
  const double scale = 1 / moments.trace();
  moments *= scale;
  if (dimension == 2) moments(2, 2) = 1;
  Eigen::Matrix3d inverse;
  bool invertible = false;
  moments.computeInverseWithCheck(inverse, invertible, 1e-20);
  // Only the outermost ghost nodes can lack the neighbours for a gradient, and theirs is never used.
  if (!invertible) inverse.setZero();
  inverse *= scale;
  for (Point& weight : weights) Eigen::Vector3d::Map(weight.data()) = inverse * Eigen::Vector3d::Map(weight.data());
}

std::vector<double> longest_edges(const mg::Grid& grid) {
  std::vector<double> longest(grid.nodes(), 0);
  for (const mg::Edge& edge : grid.edges) {
    const Point along = grid.points[edge.b] - grid.points[edge.a];
    for (const Index node : {edge.a, edge.b}) longest[node] = std::max(longest[node], dot(along, along));
  }
  for (double& length : longest) length = std::sqrt(length);
  return longest;
}

double aspect_ratio_across(const mg::Grid& grid, const Buckets<mg::Neighbour>& neighbours, Index edge) {
  constexpr double squared_sine_of_crossing = 0.09;
  const Point along = grid.points[grid.edges[edge].b] - grid.points[grid.edges[edge].a];
  double shortest = std::numeric_limits<double>::infinity();
  for (const Index node : {grid.edges[edge].a, grid.edges[edge].b}) {
    for (const mg::Neighbour& next : neighbours[node]) {
      const Point offset = grid.points[next.node] - grid.points[node];
      const double squared = dot(offset, offset);
      if (square(dot(offset, along)) < (1 - squared_sine_of_crossing) * squared * dot(along, along))
        shortest = std::min(shortest, squared);
    }
  }
  return std::isfinite(shortest) ? std::sqrt(shortest / dot(along, along)) : 1;
}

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

}  // namespace fluctus

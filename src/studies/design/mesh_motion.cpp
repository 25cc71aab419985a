#include "studies/design/mesh_motion.hpp"

#include <algorithm>

#include "base/buckets.hpp"
#include "mesh/face_shares.hpp"
#include "outputs/sheet.hpp"

namespace fluctus {
namespace {

/// A cluster begins to act as one at this many times its radius, and does fully at twice that. A sudden change would
/// fold the thin cells of a wake.
constexpr double far_ratio = 2.5;
/// Within this share of the chord the weights fall faster, so that the cells there move with the nearest wall.
constexpr double stiff_zone = 0.25;

}  // namespace

MeshMotion::MeshMotion(const Body& body) : body_(body), is_source_(body.mesh.points.size()) {
  const std::vector<Point>& points = body.mesh.points;
  std::vector<double> areas(points.size());
  for (const std::vector<Face>* faces : {&body.faces, &body.held_faces}) {
    for (const Face& face : *faces) {
      for (const Index node : nodes_of(face)) areas[node] += norm(face_normal(points, face)) / face.size();
    }
  }
  std::vector<Cluster> leaves;
  for (Index node = 0; node < count_of(points); ++node) {
    is_source_[node] = areas[node] > 0;
    if (is_source_[node]) leaves.push_back({points[node], 0, areas[node], node});
  }
  split(leaves);
}

void MeshMotion::split(std::span<Cluster> leaves) {  // NOLINT(misc-no-recursion): the tree is balanced
  if (leaves.size() == 1) return clusters_.push_back(leaves[0]);
  Cluster whole{};
  Box box;
  for (const Cluster& leaf : leaves) {
    whole.centre += leaf.area * leaf.centre;
    whole.area += leaf.area;
    box.add(leaf.centre);
  }
  whole.centre = (1 / whole.area) * whole.centre;
  for (const Cluster& leaf : leaves) whole.radius = std::max(whole.radius, norm(leaf.centre - whole.centre));
  const Point extent = box.extent();
  const auto axis = std::ranges::max_element(extent) - extent.begin();
  const std::size_t half = leaves.size() / 2;
  std::nth_element(leaves.data(), leaves.data() + half, leaves.data() + leaves.size(),
                   [&](const Cluster& a, const Cluster& b) { return a.centre[axis] < b.centre[axis]; });
  const std::size_t own = clusters_.size();
  clusters_.push_back(whole);
  split(leaves.first(half));
  clusters_[own].second = count_of(clusters_);
  split(leaves.subspan(half));
}

template <class Visit>
// NOLINTNEXTLINE(misc-no-recursion): the tree is balanced
void MeshMotion::for_each_weight(const Point& point, Index cluster, double share, const Visit& visit) const {
  const Cluster& own = clusters_[cluster];
  const double distance = norm(point - own.centre) + 1e-30;
  const double as_one =
      own.node >= 0 ? 1 : smooth_step(clamp(distance / (far_ratio * own.radius + tiny) - 1, 0.0, 1.0));
  const double nearness = body_.box.extent()[0] / distance;
  if (as_one > 0)
    visit(cluster, share * as_one * own.area * nearness * nearness * nearness * (1 + square(stiff_zone * nearness)));
  if (as_one == 1) return;
  for_each_weight(point, cluster + 1, share * (1 - as_one), visit);
  for_each_weight(point, own.second, share * (1 - as_one), visit);
}

std::vector<Point> MeshMotion::moved(const std::vector<Point>& displacements) const {
  std::vector<Point> means(clusters_.size());
  for (std::size_t c = clusters_.size(); c-- > 0;) {
    const Cluster& own = clusters_[c];
    means[c] =
        own.node >= 0
            ? displacements[own.node]
            : (1 / own.area) * (clusters_[c + 1].area * means[c + 1] + clusters_[own.second].area * means[own.second]);
  }
  std::vector<Point> points = body_.mesh.points;
  for (std::size_t node = 0; node < points.size(); ++node) {
    Point sum{};
    double weights = 0;
    if (!is_source_[node]) {
      for_each_weight(points[node], 0, 1, [&](Index cluster, double weight) {
        sum += weight * means[cluster];
        weights += weight;
      });
    }
    points[node] += is_source_[node] ? displacements[node] : (1 / weights) * sum;
  }
  return points;
}

std::vector<Point> MeshMotion::pull_back(const std::vector<Point>& by_points) const {
  std::vector<Point> by_means(clusters_.size());
  std::vector<std::pair<Index, double>> terms;
  for (std::size_t node = 0; node < by_points.size(); ++node) {
    if (is_source_[node]) continue;
    terms.clear();
    double weights = 0;
    for_each_weight(body_.mesh.points[node], 0, 1, [&](Index cluster, double weight) {
      terms.emplace_back(cluster, weight);
      weights += weight;
    });
    for (const auto& [cluster, weight] : terms) by_means[cluster] += (weight / weights) * by_points[node];
  }
  std::vector<Point> by_nodes(by_points.size());
  for (Index c = 0; c < count_of(clusters_); ++c) {
    const Cluster& own = clusters_[c];
    if (own.node >= 0) {
      by_nodes[own.node] = by_points[own.node] + by_means[c];
    } else {
      for (const Index half : {c + 1, own.second}) by_means[half] += (clusters_[half].area / own.area) * by_means[c];
    }
  }
  return by_nodes;
}

std::optional<Point> tangled_place(const Mesh& mesh, const std::vector<Point>& points) {
  constexpr double least_share = 0.05;  // of a corner's first size
  CellPoints before;
  CellPoints after;
  for (const Block& block : mesh.blocks) {
    const int size = shape_of(block.type).nodes;
    for (std::size_t first = 0; first < block.nodes.size(); first += size) {
      gather(mesh.points, &block.nodes[first], size, before);
      gather(points, &block.nodes[first], size, after);
      bool is_sound = cell_volume(block.type, after) > least_share * cell_volume(block.type, before);
      for (const Corner& corner : corners_of(block.type)) {
        // A corner that was nearly flat already says nothing.
        const double was = corner_jacobian(before, corner, mesh.dimension);
        if (was > 0.2 * cell_volume(block.type, before))
          is_sound = is_sound && corner_jacobian(after, corner, mesh.dimension) > least_share * was;
      }
      if (!is_sound) return centre_of(mesh.points, &block.nodes[first], size);
    }
  }
  return std::nullopt;
}

std::vector<double> surface_sensitivity(const Body& body, const std::vector<Point>& by_points) {
  const std::vector<Point> by_nodes = MeshMotion(body).pull_back(by_points);
  std::vector<Point> normals(by_points.size());
  std::vector<double> areas(by_points.size());
  for (const Face& face : body.faces) {
    const FaceShares shares = face_shares(face, body.mesh.points.data());
    for (int k = 0; k < face.size(); ++k) {
      normals[face.nodes[k]] += shares.basis[k];
      areas[face.nodes[k]] += norm(shares.basis[k]);
    }
  }
  std::vector<double> values(by_points.size());
  for (const Index node : body.nodes)
    values[node] = -dot(by_nodes[node], normals[node]) / (norm(normals[node]) * areas[node] + tiny);
  return values;
}

}  // namespace fluctus

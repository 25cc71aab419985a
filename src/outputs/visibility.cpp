#include <cmath>

#include "base/point.hpp"
#include "outputs/sheet.hpp"

namespace fluctus {
namespace {

/// Finds the nodes that triangles cover. Places are (across, along, height towards the eye).
class Shadows {
 public:
  Shadows(const Mesh& mesh, std::span<const Face> faces, int axis, int side)
      : mesh_(mesh), axis_(axis), side_(side), hidden_(mesh.points.size(), false) {
    std::vector<Index> nodes;
    std::vector<bool> listed(mesh.points.size(), false);
    low_ = high_ = place(faces.front().nodes[0]);
    for (const Face& face : faces) {
      for (const Index node : nodes_of(face)) {
        if (!listed[node]) nodes.push_back(node);
        listed[node] = true;
        for (int k = 0; k < 3; ++k) {
          low_[k] = std::min(low_[k], place(node)[k]);
          high_[k] = std::max(high_[k], place(node)[k]);
        }
      }
    }
    clearance_ = 1e-6 * norm(high_ - low_);
    size_ = 1 + static_cast<int>(std::sqrt(nodes.size()));
    bins_.resize(size_ * size_);
    for (const Index node : nodes) bins_[bin(place(node)[0], 0) * size_ + bin(place(node)[1], 1)].push_back(node);
  }

  void cast(const Point& a, const Point& b, const Point& c) {
    const auto area = [](const Point& p, const Point& q, const Point& r) { return cross(q - p, r - p)[2]; };
    const double whole = area(a, b, c);
    if (whole == 0) return;
    const auto first = [&](int k) { return bin(std::min({a[k], b[k], c[k]}), k); };
    const auto last = [&](int k) { return bin(std::max({a[k], b[k], c[k]}), k); };
    const double top = std::max({a[2], b[2], c[2]}) - clearance_;
    for (int i = first(0), last_i = last(0); i <= last_i; ++i) {
      for (int j = first(1), last_j = last(1); j <= last_j; ++j) {
        for (const Index node : bins_[i * size_ + j]) {
          const Point p = place(node);
          if (p[2] > top) continue;
          const Point weights = (1 / whole) * Point{area(p, b, c), area(a, p, c), area(a, b, p)};
          if (std::min({weights[0], weights[1], weights[2]}) < -1e-9) continue;
          if (dot(weights, {a[2], b[2], c[2]}) > p[2] + clearance_) hidden_[node] = true;
        }
      }
    }
  }

  [[nodiscard]] Point place(Index node) const {
    const Point& point = mesh_.points[node];
    return {point[(axis_ + 1) % 3], point[(axis_ + 2) % 3], side_ * point[axis_]};
  }

  [[nodiscard]] bool hides(const Face& face) const {
    const auto nodes = nodes_of(face);
    return std::all_of(nodes.begin(), nodes.end(), [&](Index node) { return hidden_[node]; });
  }

 private:
  [[nodiscard]] int bin(double coordinate, int k) const {
    return std::min(size_ - 1, static_cast<int>(size_ * (coordinate - low_[k]) / (high_[k] - low_[k])));
  }

  const Mesh& mesh_;
  int axis_;
  int side_;
  std::vector<bool> hidden_;
  Point low_{};
  Point high_{};
  double clearance_ = 0;
  int size_ = 1;
  std::vector<std::vector<Index>> bins_;
};

}  // namespace

std::vector<Face> visible_faces(const Mesh& mesh, std::span<const Face> faces, int axis, int side) {
  std::vector<Face> facing;
  for (const Face& face : faces) {
    const auto corner = [&](int k) { return mesh.points[face.nodes[k % face.size()]]; };
    const Point outward = cross(corner(2) - corner(0), corner(3) - corner(1));
    if (side * outward[axis] < -1e-6 * norm(outward)) facing.push_back(face);
  }
  if (facing.empty()) return facing;
  Shadows shadows(mesh, facing, axis, side);
  for (const Face& face : facing) {
    for (int k = 2; k < face.size(); ++k) {
      shadows.cast(shadows.place(face.nodes[0]), shadows.place(face.nodes[k - 1]), shadows.place(face.nodes[k]));
    }
  }
  std::erase_if(facing, [&](const Face& face) { return shadows.hides(face); });
  return facing;
}

}  // namespace fluctus

#include "mesh/levels/find_motion.hpp"

#include <Eigen/Geometry>
#include <algorithm>
#include <numbers>

namespace fluctus {
namespace {

/// What a file's rounding can do to a direction, in radians.
constexpr double rounding = 1e-5;

Eigen::Vector3d vector_of(const Point& point) { return Eigen::Vector3d::Map(point.data()); }

Point mean_node(const Patch& patch) {
  Point sum{};
  for (std::size_t k = 0; k < patch.nodes().size(); ++k) sum += patch.point(k);
  return (1.0 / static_cast<double>(patch.nodes().size())) * sum;
}

Motion motion_of(const Eigen::Matrix3d& turn, const Point& from, const Point& to) {
  Motion motion;
  for (int i = 0; i < 3; ++i) motion.rows[i] = {turn(i, 0), turn(i, 1), turn(i, 2)};
  motion.shift = to - motion.turned(from);
  return motion;
}

template <class Measure>
std::size_t node_with_most(const Patch& patch, const Measure& measure) {
  std::size_t best = 0;
  for (std::size_t k = 1; k < patch.nodes().size(); ++k) {
    if (measure(patch.point(k)) > measure(patch.point(best))) best = k;
  }
  return best;
}

/// Right-handed, with its first axis along `first` and its second towards `second`.
Eigen::Matrix3d frame_of(const Point& first, const Point& second) {
  Eigen::Matrix3d frame;
  frame.col(0) = vector_of(first).normalized();
  frame.col(2) = frame.col(0).cross(vector_of(second)).normalized();
  frame.col(1) = frame.col(2).cross(frame.col(0));
  return frame;
}

/// A rigid motion keeps distances, so two outlying nodes of one side have few possible images, and each fixes a turn.
std::vector<Eigen::Matrix3d> possible_turns(const Patch& from, const Patch& to, int dimension) {
  const Point a = mean_node(from);
  const Point b = mean_node(to);
  const std::size_t first = node_with_most(from, [&](const Point& x) { return norm(x - a); });
  const Point arm = from.point(first) - a;
  const std::size_t second = node_with_most(from, [&](const Point& x) { return norm(cross(x - a, arm)); });
  const Point other_arm = from.point(second) - a;
  const auto is_near = [](const Point& x, const Point& y, double slack) { return std::abs(norm(x) - norm(y)) < slack; };
  std::vector<Eigen::Matrix3d> turns;
  for (std::size_t i = 0; i < to.nodes().size(); ++i) {
    const Point image = to.point(i) - b;
    if (!is_near(arm, image, from.tolerance(first))) continue;
    if (dimension == 2) turns.emplace_back(frame_of(image, {0, 0, 1}) * frame_of(arm, {0, 0, 1}).transpose());
    for (std::size_t j = 0; dimension == 3 && j < to.nodes().size(); ++j) {
      const Point other_image = to.point(j) - b;
      if (is_near(other_arm, other_image, from.tolerance(second)) &&
          is_near(arm - other_arm, image - other_image, from.tolerance(first) + from.tolerance(second)))
        turns.emplace_back(frame_of(image, other_image) * frame_of(arm, other_arm).transpose());
    }
  }
  return turns;
}

/// An axis that is a coordinate axis but for rounding becomes that, so that a stream along it stays exactly uniform.
Eigen::AngleAxisd tidied(const Eigen::Matrix3d& turn) {
  Eigen::AngleAxisd rotation(turn);
  for (double& component : rotation.axis()) {
    if (std::abs(component) < rounding) component = 0;
  }
  rotation.axis().normalize();
  return rotation;
}

bool fits(const Patch& from, const Patch& to, const Motion& motion) {
  const Point turned = motion.turned(from.normal());
  return dot(turned, to.normal()) <= 0 && from.partners(to, motion).size() == from.nodes().size();
}

}  // namespace

std::optional<Motion> find_motion(const Patch& from, const Patch& to, int dimension) {
  if (from.nodes().size() != to.nodes().size()) return {};
  const Point a = mean_node(from);
  const Point b = mean_node(to);
  // The sides of a very thin sector pass for parallel by their nodes, but not by their normals.
  const bool is_parallel = norm(from.normal() + to.normal()) <= 100 * rounding * norm(from.normal());
  const bool translates = norm(b - a) > from.tolerance(0) && fits(from, to, Motion::translation(b - a));
  if (translates && is_parallel) return Motion::translation(b - a);

  std::optional<Motion> best;
  double least = HUGE_VAL;
  for (const Eigen::Matrix3d& turn : possible_turns(from, to, dimension)) {
    const Eigen::AngleAxisd rotation = tidied(turn);
    const bool is_screw =
        std::abs(rotation.axis().dot(vector_of(b - a))) > from.tolerance(0) + 100 * rounding * norm(b - a);
    // Of two half turns, the one about the x axis is the likelier.
    const double cost = rotation.angle() - 100 * rounding * std::abs(rotation.axis()[0]);
    const Motion motion = motion_of(rotation.toRotationMatrix(), a, b);
    if (rotation.angle() < rounding || is_screw || cost >= least || !fits(from, to, motion)) continue;
    best = motion;
    least = cost;
  }
  return best || !translates ? best : Motion::translation(b - a);
}

Motion rough_motion(const Patch& from, const Patch& to) {
  const Eigen::Vector3d start = vector_of(from.normal());
  const Eigen::Vector3d end = -vector_of(to.normal());
  const Eigen::Vector3d normal = start.cross(end);
  const bool is_parallel = normal.norm() <= 1e-12 * start.norm() * end.norm();
  // A half turn in a plane mesh is about z.
  const Eigen::Vector3d aside = start.z() == 0 ? Eigen::Vector3d::UnitZ() : start.unitOrthogonal();
  const Eigen::AngleAxisd turn(std::atan2(normal.norm(), start.dot(end)), is_parallel ? aside : normal.normalized());
  return motion_of(turn.toRotationMatrix(), from.centre(), to.centre());
}

}  // namespace fluctus

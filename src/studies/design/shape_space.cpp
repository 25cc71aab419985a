#include "studies/design/shape_space.hpp"

#include <Eigen/Cholesky>
#include <cmath>

#include "base/buckets.hpp"
#include "mesh/source.hpp"
#include "outputs/surface.hpp"

namespace fluctus {
namespace {

using Mode = ShapeSpace::Mode;

/// The `count` B-splines of a degree on even knots over [0, 1], by Cox and de Boor. With the highest degree, they are
/// Bernstein's polynomials.
std::vector<double> b_splines(int count, int degree, double t) {
  const auto knot = [&](int k) { return std::clamp(static_cast<double>(k - degree) / (count - degree), 0.0, 1.0); };
  t = std::clamp(t, 0.0, 1 - 1e-15);
  std::vector<double> values(count + degree);
  for (int k = 0; k < count; ++k) values[k] = knot(k) <= t && t < knot(k + 1) ? 1 : 0;
  for (int p = 1; p <= degree; ++p) {
    const auto rise = [&](int k) { return knot(k + p) > knot(k) ? (t - knot(k)) / (knot(k + p) - knot(k)) : 0; };
    for (int k = 0; k < count; ++k) values[k] = rise(k) * values[k] + (1 - rise(k + 1)) * values[k + 1];
  }
  values.resize(count);
  return values;
}

/// Kulfan's class function times Bernstein's polynomials, on each side.
std::vector<Mode> cst_modes(const Body& body, int count) {
  const Mesh& mesh = body.mesh;
  const std::vector<BoundaryCurve> curves =
      mesh.dimension == 2 ? boundary_curves(mesh, body.faces) : std::vector<BoundaryCurve>();
  if (curves.size() != 1 || !curves[0].closed || curves[0].nodes.size() != body.nodes.size())
    refuse(mesh, "design.shape = cst needs one closed wall in 2D\nuse --shape ffd");
  std::vector<Mode> modes(2 * static_cast<std::size_t>(count));
  const double chord = body.box.extent()[0];
  std::size_t side = 0;
  for (const Index node : curves[0].nodes) {
    const double x = (mesh.points[node][0] - body.box.low[0]) / chord;
    if (x == 0) side = count;
    const std::vector<double> shape = b_splines(count, count - 1, x);
    for (std::size_t k = 0; k < shape.size(); ++k)
      modes[side + k].emplace_back(node, Point{0, chord * std::sqrt(x) * (1 - x) * shape[k], 0});
  }
  return modes;
}

/// A lattice of two layers that follows the planform, whose points move up and down. Those at the leading and the
/// trailing edge stay. Twist turns each section about its quarter chord, to first order in the angle; the root stays.
std::vector<Mode> lattice_modes(const Body& body, std::array<int, 2> counts, bool twists) {
  const int up = body.axes.up;
  const int columns = counts[0];
  const int rows = body.mesh.dimension == 3 ? counts[1] : 1;
  const bool starts_at_root = std::abs(body.box.low[body.axes.span]) <= std::abs(body.box.high[body.axes.span]);
  const bool is_whole = body.box.low[body.axes.span] < -0.5 * body.box.high[body.axes.span] && starts_at_root;
  const int root = is_whole ? rows / 2 : (starts_at_root ? 0 : rows - 1);
  std::vector<Mode> modes(static_cast<std::size_t>(rows) * (2 * columns + 1));
  for (const Index node : body.nodes) {
    const Point& point = body.mesh.points[node];
    const double station = body.station_of(point);
    const Box section = body.section(station);
    const Point size = section.extent();
    const double height = size[up] > 0 ? (point[up] - section.low[up]) / size[up] : 0.5;
    const std::vector<double> along = b_splines(columns + 2, 3, (point[0] - section.low[0]) / size[0]);
    const std::vector<double> across = b_splines(rows, std::min(rows - 1, 3), station);
    for (int j = 0; j < rows; ++j) {
      if (across[j] == 0) continue;
      Mode* row = &modes[static_cast<std::size_t>(j) * (2 * columns + 1)];
      for (int k = 0; k < 2 * columns; ++k) {
        Point way{};
        way[up] = size[0] * across[j] * along[k / 2 + 1] * (k % 2 == 0 ? height : 1 - height);
        if (way[up] != 0) row[k].emplace_back(node, way);
      }
      Point turn{across[j] * (height - 0.5) * size[up], 0, 0};
      turn[up] = across[j] * (section.low[0] + 0.25 * size[0] - point[0]);
      if (twists && j != root) row[2 * static_cast<std::ptrdiff_t>(columns)].emplace_back(node, turn);
    }
  }
  std::erase_if(modes, [](const Mode& mode) { return mode.empty(); });
  return modes;
}

}  // namespace

ShapeSpace::ShapeSpace(const Body& body, ShapeKind kind, std::array<int, 2> counts, bool twists)
    : nodes_(body.mesh.points.size()) {
  if (!body.nodes.empty() && body.box.extent()[0] > 0)
    modes_ = kind == ShapeKind::cst ? cst_modes(body, counts[0]) : lattice_modes(body, counts, twists);
  if (modes_.empty()) refuse(body.mesh, "the walls to reshape have no node that is free to move, or no extent along x");
  orthonormalise(body);
}

void ShapeSpace::orthonormalise(const Body& body) {
  // Modes that the wall can hardly tell apart get no more than this many times the weight of the others.
  constexpr double greatest_gain = 300;
  const std::vector<Point>& points = body.mesh.points;
  const Buckets<std::pair<Index, Point>> at_node(count_of(points), [&](const auto& add) {
    for (Index m = 0; m < count_of(modes_); ++m) {
      for (const auto& [node, way] : modes_[m]) add(node, std::pair(m, way));
    }
  });
  const auto n = static_cast<Eigen::Index>(size());
  Eigen::MatrixXd gram = Eigen::MatrixXd::Zero(n, n);
  const double chord = body.box.extent()[0];
  double whole = 0;
  for (const Face& face : body.faces) {
    const double area = norm(face_normal(points, face));
    whole += area;
    for (int k = 0; k < (face.size() == 2 ? 1 : face.size()); ++k) {
      const std::array ends{face.nodes[k], face.nodes[(k + 1) % face.size()]};
      const Point edge = points[ends[1]] - points[ends[0]];
      for (int pair = 0; pair < 4; ++pair) {
        // The slope between the ends, and a little of the displacement itself.
        const double weight =
            area * ((pair % 2 == pair / 2 ? 1 : -1) / (dot(edge, edge) + 1e-12 * chord * chord) + 1 / (chord * chord));
        for (const auto& [a, first] : at_node[ends[pair % 2]]) {
          for (const auto& [b, second] : at_node[ends[pair / 2]]) gram(a, b) += weight * dot(first, second);
        }
      }
    }
  }
  gram /= whole;
  gram.diagonal().array() += gram.diagonal().mean() / (greatest_gain * greatest_gain);
  mixing_.resize(size() * size());
  Eigen::MatrixXd::Map(mixing_.data(), n, n) = gram.llt().matrixU().solve(Eigen::MatrixXd::Identity(n, n));
}

std::vector<Point> ShapeSpace::displacements(const std::vector<double>& variables) const {
  std::vector<Point> sum(nodes_);
  for (std::size_t m = 0; m < size(); ++m) {
    double weight = 0;
    for (std::size_t v = 0; v < size(); ++v) weight += mixing_[v * size() + m] * variables[v];
    for (const auto& [node, way] : modes_[m]) sum[node] += weight * way;
  }
  return sum;
}

std::vector<double> ShapeSpace::pull_back(const std::vector<Point>& by_displacements) const {
  std::vector<double> slopes(size());
  for (std::size_t m = 0; m < size(); ++m) {
    double by_weight = 0;
    for (const auto& [node, way] : modes_[m]) by_weight += dot(way, by_displacements[node]);
    for (std::size_t v = 0; v < size(); ++v) slopes[v] += mixing_[v * size() + m] * by_weight;
  }
  return slopes;
}

}  // namespace fluctus

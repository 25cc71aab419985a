#include "mesh/generators/c_mesh.hpp"

#include <algorithm>
#include <cmath>

#include "base/point.hpp"
#include "mesh/generators/assembly.hpp"
#include "mesh/generators/spacing.hpp"

// The flow past the circle, w = 2 + zeta + 1 / zeta, opens the airfoil and its wake into a slit, and the root of w
// opens that into the real axis. The mesh is a grid of rectangles above that axis, with the airfoil between -2 and 2.
// Behind a blunt trailing edge the two halves are moved apart, and a block fills the gap.
namespace fluctus::meshgen {
namespace {

/// The steps at the leading edge and at the trailing edge, over the mean.
constexpr double nose_step = 0.8;
constexpr double tail_step = 0.12;
/// Away from the wall the lines fan out, or those from the trailing edge would be a sheet of needles.
constexpr double outer_tail_step = 1.5;
/// How fast the first cells thicken along the wake, which spares their aspect ratio.
constexpr double wake_spread = 2e-3;
/// Of the steps away from the corners of a base.
constexpr double corner_growth = 1.45;

/// From 0 at the leading edge to 1 at the trailing edge, with those steps at its ends.
double along_chord(double s, double tail) {
  return s * (nose_step + s * (3 - 2 * nose_step - tail + s * (nose_step + tail - 2)));
}

/// The places on the real axis, from the leading edge to the end of the wake.
std::vector<double> places_of(const CMesh& plan, double reach, double tail) {
  const int side = plan.round / 2;
  std::vector<double> places;
  for (int i = 0; i < side; ++i) places.push_back(2 * along_chord(1.0 * i / side, tail));
  for (const double step : growing_steps(std::max(4, 3 * plan.round / 16), 2 - places.back(), reach - 2))
    places.push_back(2 + step);
  return places;
}

int steps_from_corner(double first, double length) {
  return std::max(
      3, static_cast<int>(std::ceil(std::log1p(length * (corner_growth - 1) / first) / std::log(corner_growth))));
}

/// Where a line of the mesh stands: at the wall, a little way off it, and far away.
struct Station {
  double wall;
  double near;
  double far;
};

/// Replaces the three steps beside the trailing edge, in this direction, by ones that shrink towards it to `first`.
void crowd_to_corner(std::vector<Station>& stations, int direction, double first) {
  constexpr int replaced = 3;
  const auto corner = std::ranges::find(stations, 2.0, &Station::wall);
  const Station end = corner[direction * replaced];
  const double length = std::abs(end.wall - 2);
  const int steps = steps_from_corner(first, length);
  const std::vector<double> offsets = growing_steps(steps, std::min(first, length / steps), length);
  std::vector<Station> added;
  for (int k = 1; k < steps; ++k)
    added.push_back(
        {2 + direction * offsets[k], std::lerp(2, end.near, 1.0 * k / steps), std::lerp(2, end.far, 1.0 * k / steps)});
  if (direction < 0) std::ranges::reverse(added);
  const auto from = direction < 0 ? corner - (replaced - 1) : corner + 1;
  stations.insert(stations.erase(from, from + (replaced - 1)), added.begin(), added.end());
}

std::vector<Station> stations_of(const CMesh& plan, double reach) {
  const std::vector<double> inner = places_of(plan, reach, tail_step);
  const std::vector<double> outer = places_of(plan, reach, outer_tail_step);
  std::vector<Station> stations;
  for (std::size_t i = 0; i < inner.size(); ++i) stations.push_back({inner[i], inner[i], outer[i]});
  if (!plan.base.is_blunt()) return stations;
  for (const int direction : {-1, 1}) crowd_to_corner(stations, direction, plan.first_height);
  return stations;
}

Complex place_of(const AirfoilMap& map, double station, double height) {
  if (height == 0 && std::abs(station) <= 2) return map(std::abs(station) == 2 ? 0 : 2 * std::acos(station / 2), 0);
  // zeta is the square of the root of t + 1 / t = sigma that lies outside the circle.
  const Complex sigma(station, height);
  const Complex logarithm = 2.0 * std::log(0.5 * (sigma + std::sqrt(sigma - 2.0) * std::sqrt(sigma + 2.0)));
  return map(logarithm.imag(), std::max(logarithm.real(), 0.0));
}

/// Lines count from -last, at the end of the wake's lower side, through 0 at the leading edge to last.
class CGrid {
 public:
  explicit CGrid(const CMesh& plan)
      : plan_(plan),
        reach_(2 * std::sqrt(plan.farfield + 1)),
        stations_(stations_of(plan, reach_)),
        heights_(layer_steps(plan.outward, plan.first_height / 0.7, reach_)),  // a unit is 0.7 chords at mid chord
        last_(static_cast<int>(stations_.size()) - 1),
        tail_(static_cast<int>(std::ranges::find(stations_, 2.0, &Station::wall) - stations_.begin())),
        across_(plan.base.is_blunt() ? 2 * steps_from_corner(plan.first_height, std::abs(plan.base.half)) : 0) {}

  Mesh make() && {
    mesh_.points.resize(in_gap(last_, across_) + 1);
    for (int i = -last_; i <= last_; ++i) place_line(i);
    for (int i = tail_; i <= last_ && across_ > 0; ++i) place_gap(i);
    add_cells();
    add_faces();
    return std::move(mesh_);
  }

 private:
  [[nodiscard]] Index node(int i, int j) const {
    if (j > 0) return (j - 1) * (2 * last_ + 1) + last_ + i;
    if (std::abs(i) >= tail_) return in_gap(std::abs(i), i < 0 ? 0 : across_);
    return plan_.outward * (2 * last_ + 1) + tail_ - 1 + i;
  }
  /// From the wake's lower side, at k = 0, to its upper side. Behind a sharp edge they are one.
  [[nodiscard]] Index in_gap(int i, int k) const {
    return plan_.outward * (2 * last_ + 1) + 2 * tail_ - 1 + (i - tail_) * (across_ + 1) + k;
  }

  [[nodiscard]] double behind(int i) const {
    return std::max(0.0, 0.25 * std::pow(stations_[std::abs(i)].wall, 2) - 1);
  }
  [[nodiscard]] double spread(int i) const { return wake_spread * behind(i) / std::sqrt(1 + behind(i)); }

  /// How far the upper half moves. The gap widens as the cells beside it thicken.
  [[nodiscard]] Complex opening(int i) const {
    const Base& base = plan_.base;
    if (!base.is_blunt()) return 0;
    if (std::abs(i) < tail_) return base.opening(place_of(plan_.map, std::copysign(stations_[std::abs(i)].wall, i), 0));
    return base.half * (1 + 0.5 * across_ * spread(i) / std::abs(base.half));
  }

  void place_line(int i) {
    constexpr double near_height = 0.03;
    const Station& station = stations_[std::abs(i)];
    const double side = i < 0 ? -1 : 1;
    const Complex shift = side * opening(i);
    for (int j = 0; j <= plan_.outward; ++j) {
      const double height = heights_[j] + spread(i) * j * (1 - heights_[j] / reach_);
      const double near = station.wall + (station.near - station.wall) * height / (height + near_height);
      const double place = near + (station.far - station.near) * height * height / (height * height + 1 + behind(i));
      mesh_.points[node(i, j)] = point_of(place_of(plan_.map, side * place, height) + shift);
    }
  }

  void place_gap(int i) {
    const Point lower = mesh_.points[node(-i, 0)];
    const Point upper = mesh_.points[node(i, 0)];
    const double first = norm(mesh_.points[node(i, 1)] - upper) / norm(upper - lower);
    const std::vector<double> shares = growing_steps(across_ / 2, std::min(first, 1.0 / across_), 0.5);
    for (int k = 1; k < across_; ++k)
      mesh_.points[in_gap(i, k)] = lower + (2 * k <= across_ ? shares[k] : 1 - shares[across_ - k]) * (upper - lower);
  }

  void add_cells() {
    for (int j = 0; j < plan_.outward; ++j) {
      for (int i = -last_; i < last_; ++i) {
        const std::array n{node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)};
        const double length = norm(mesh_.points[n[1]] - mesh_.points[n[0]]);
        const double height = norm(mesh_.points[n[3]] - mesh_.points[n[0]]);
        if (!plan_.has_triangles || std::max(length / height, height / length) > 4 || 3 * j < 2 * plan_.outward) {
          add_cell(mesh_, CellType::quad, {n[0], n[1], n[2], n[3]});
          continue;
        }
        const int from = i < 0 ? 1 : 0;
        add_cell(mesh_, CellType::tri, {n[from], n[from + 1], n[from + 2]});
        add_cell(mesh_, CellType::tri, {n[from], n[from + 2], n[(from + 3) % 4]});
      }
    }
    for (int k = 0; k < across_; ++k) {
      for (int i = tail_; i < last_; ++i)
        add_cell(mesh_, CellType::quad, {in_gap(i, k), in_gap(i + 1, k), in_gap(i + 1, k + 1), in_gap(i, k + 1)});
    }
  }

  void add_faces() {
    const auto add = [&](const char* name, Index a, Index b) { add_face(mesh_, name, {{a, b, -1, -1}}); };
    for (int i = -tail_; i < tail_; ++i) add("airfoil", node(i, 0), node(i + 1, 0));
    for (int i = -last_; i < last_; ++i) add("farfield", node(i + 1, plan_.outward), node(i, plan_.outward));
    for (int j = 0; j < plan_.outward; ++j) {
      add("farfield", node(last_, j), node(last_, j + 1));
      add("farfield", node(-last_, j + 1), node(-last_, j));
    }
    for (int k = 0; k < across_; ++k) {
      add("airfoil", in_gap(tail_, k + 1), in_gap(tail_, k));
      add("farfield", in_gap(last_, k), in_gap(last_, k + 1));
    }
  }

  const CMesh& plan_;
  double reach_;
  std::vector<Station> stations_;
  std::vector<double> heights_;
  int last_;
  int tail_;
  int across_;  ///< cells across the base
  Mesh mesh_;
};

}  // namespace

Mesh make_c_mesh(const CMesh& plan) { return CGrid(plan).make(); }

}  // namespace fluctus::meshgen

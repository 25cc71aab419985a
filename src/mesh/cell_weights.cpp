#include "mesh/cell_weights.hpp"

#include <algorithm>

namespace fluctus {
namespace {

using Weights = std::array<double, max_cell_nodes>;

Weights shape_functions(CellType type, const Point& local) {
  const auto [r, s, t] = local;
  const double a = (1 - r) * (1 - s);
  const double b = r * (1 - s);
  const double c = r * s;
  const double d = (1 - r) * s;
  const double u = 1 - t;
  switch (type) {
    case CellType::tri:
      return {1 - r - s, r, s};
    case CellType::quad:
      return {a, b, c, d};
    case CellType::tet:
      return {1 - r - s - t, r, s, t};
    case CellType::pyramid:
      return {a * u, b * u, c * u, d * u, t};
    case CellType::wedge:
      return {(1 - r - s) * u, r * u, s * u, (1 - r - s) * t, r * t, s * t};
    default:
      return {a * u, b * u, c * u, d * u, a * t, b * t, c * t, d * t};
  }
}

/// Relative to the cell's first node, which keeps the digits of a small cell far from the origin.
Point position(CellType type, const CellPoints& cell, const Point& local) {
  const Weights weights = shape_functions(type, local);
  Point sum{};
  for (int k = 1; k < shape_of(type).nodes; ++k) sum += weights[k] * (cell[k] - cell[0]);
  return sum;
}

}  // namespace

CellWeights weights_in_cell(CellType type, const CellPoints& cell, const Point& point) {
  const CellShape& shape = shape_of(type);
  Point local{0.4, 0.4, 0.4};
  double last_step = HUGE_VAL;
  for (int iteration = 0; iteration < 20 && last_step > 1e-9; ++iteration) {
    const Point here = position(type, cell, local);
    // The map is linear in each local coordinate, so a unit difference is its exact derivative.
    const Point dr = position(type, cell, local + Point{1, 0, 0}) - here;
    const Point ds = position(type, cell, local + Point{0, 1, 0}) - here;
    const Point dt = shape.dimension == 2 ? Point{0, 0, 1} : position(type, cell, local + Point{0, 0, 1}) - here;
    const Point miss = point - cell[0] - here;
    const Point step = (1 / dot(dr, cross(ds, dt))) *
                       Point{dot(miss, cross(ds, dt)), dot(miss, cross(dt, dr)), dot(miss, cross(dr, ds))};
    if (!(norm(step) < 1e12)) break;
    last_step = norm(step);
    local += step;
  }
  CellWeights result{shape_functions(type, local), last_step > 1e-6 ? 1.0 : 0.0};
  double sum = 0;
  for (double& weight : result.weights) {
    result.outside -= std::min(weight, 0.0);
    weight = std::max(weight, 0.0);
    sum += weight;
  }
  for (double& weight : result.weights) weight /= sum;
  return result;
}

}  // namespace fluctus

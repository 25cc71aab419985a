#include <algorithm>
#include <cmath>

#include "mesh/generators/assembly.hpp"
#include "mesh/generators/grid.hpp"
#include "mesh/generators/request.hpp"
#include "mesh/generators/shapes.hpp"

namespace fluctus::meshgen {
namespace {

/// From 0 to 1, with small steps at both ends.
double clustered(double s) { return s - 0.85 * std::sin(2 * pi * s) / (2 * pi); }

}  // namespace

Mesh nozzle_mesh(const MeshSpec& spec, Notes& /*notes*/) {
  const std::vector<int> size = checked_size(spec, {{200, 16}, {8, 2}, "along x across"});
  const auto map = [](double x, double t) {
    const double area = x < 0.4 ? 1.75 + 0.75 * std::cos(pi * x / 0.4) : 1.5 - 0.5 * std::cos(pi * (x - 0.4) / 0.6);
    return Complex(x, t * 0.05 * std::sqrt(area));
  };
  return make_grid({map, size[0], size[1], spec.cells.value_or(CellMix::quad), {"inlet", "outlet", "axis", "wall"}});
}

Mesh cone_mesh(const MeshSpec& spec, Notes& /*notes*/) {
  const std::vector<int> size = checked_size(spec, {{120, 96}, {8, 2}, "along x across"});
  const double tip = share_at_node(1.0 / 6, size[0]);
  const auto map = [&](double s, double t) {
    const double x = (s - tip) / (1 - tip);
    return Complex(x, std::lerp(std::max(x, 0.0) * std::tan(pi / 9), 1.2, t));
  };
  Mesh mesh = make_grid(
      {map, size[0], size[1], spec.cells.value_or(CellMix::quad), {"farfield", "outlet", "wall", "farfield"}});
  rename_outside(mesh, "wall", 0, 1, "axis");
  return mesh;
}

Mesh cascade_mesh(const MeshSpec& spec, Notes& /*notes*/) {
  constexpr double pitch = 0.6;
  constexpr double exit_slope = -1.2;
  const std::vector<int> size = checked_size(spec, {{192, 40}, {12, 4}, "along x across"});
  const double nose = share_at_node(0.2, size[0]);
  const double tail = share_at_node(0.75, size[0]);
  const auto away = [](double s) { return s * (0.05 + 0.95 * s); };
  const auto map = [&](double s, double t) {
    const double chord = clustered(std::clamp((s - nose) / (tail - nose), 0.0, 1.0));
    const double x = chord - away(std::max(0.0, 1 - s / nose)) + away(std::max(0.0, (s - tail) / (1 - tail)));
    const double camber = exit_slope * (0.5 * chord * chord + std::max(0.0, x - 1));
    const double half_thickness = 0.3 * chord * (1 - chord) * (1 - chord) + 0.05 * chord * (1 - chord);
    return Complex(x, camber + std::lerp(half_thickness, pitch - half_thickness, 0.5 * (t + clustered(t))));
  };
  Mesh mesh = make_grid({map,
                         size[0],
                         size[1],
                         spec.cells.value_or(CellMix::quad),
                         {"inlet", "outlet", "blade_suction", "blade_pressure"}});
  rename_outside(mesh, "blade_suction", 0, 1, "periodic_lower");
  rename_outside(mesh, "blade_pressure", 0, 1, "periodic_upper");
  return mesh;
}

}  // namespace fluctus::meshgen

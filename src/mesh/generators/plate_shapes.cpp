#include <cmath>

#include "mesh/generators/grid.hpp"
#include "mesh/generators/request.hpp"
#include "mesh/generators/shapes.hpp"
#include "mesh/generators/spacing.hpp"

// The two plane cases of NASA's Turbulence Modeling Resource. Each size samples the same map, so sizes form a family.
namespace fluctus::meshgen {
namespace {

/// From 0 to `length`, with steps that grow by a constant ratio and start at `first` if there are `steps` of them.
std::function<double(double)> stretching(int steps, double first, double length) {
  const std::vector<double> places = growing_steps(steps, first, length);
  const double growth = steps * std::log(places[2] / places[1] - 1) + 1e-9;
  return [=](double s) { return length * std::expm1(growth * s) / std::expm1(growth); };
}

double first_height_of(const MeshSpec& spec) { return spec.layer.reynolds > 0 ? 0.8 * first_height(spec.layer) : 5e-3; }

}  // namespace

Mesh plate_mesh(const MeshSpec& spec, Notes& /*notes*/) {
  const std::vector<int> size = checked_size(spec, {{136, 96}, {12, 4}, "along x across"});
  const double edge = share_at_node(3.0 / 17, size[0]);
  const auto ahead = stretching(24, 0.002, 1.0 / 3);
  const auto along = stretching(112, 0.002, 2);
  const auto up = stretching(96, first_height_of(spec), 1);
  const auto map = [&](double s, double t) {
    return Complex(s < edge ? -ahead(1 - s / edge) : along((s - edge) / (1 - edge)), up(t));
  };
  Mesh mesh =
      make_grid({map, size[0], size[1], spec.cells.value_or(CellMix::quad), {"inlet", "outlet", "wall", "farfield"}});
  rename_outside(mesh, "wall", 0, 2, "symmetry");
  return mesh;
}

Mesh bump_mesh(const MeshSpec& spec, Notes& /*notes*/) {
  const std::vector<int> size = checked_size(spec, {{176, 80}, {12, 4}, "along x across"});
  const double edge = share_at_node(2.0 / 11, size[0]);
  const auto away = stretching(32, 0.005, 25);
  const auto up = stretching(80, first_height_of(spec), 5);
  const auto map = [&](double s, double t) {
    const double share = (s - edge) / (1 - 2 * edge);
    const double on_wall =
        1.5 * (share - 0.2 * std::sin(2 * pi * share) / (2 * pi) - 0.4 * std::sin(4 * pi * share) / (4 * pi));
    const double x = share < 0 ? -away(1 - s / edge) : (share > 1 ? 1.5 + away(1 - (1 - s) / edge) : on_wall);
    const double floor = x > 0.3 && x < 1.2 ? 0.05 * std::pow(std::sin(pi * x / 0.9 - pi / 3), 4) : 0;
    return Complex(x, up(t) + floor * std::pow(1 - up(t) / 5, 4));
  };
  Mesh mesh = make_grid(
      {map, size[0], size[1], spec.cells.value_or(CellMix::quad), {"inlet", "outlet", "bump", "top_symmetry"}});
  rename_outside(mesh, "bump", 0, 1.5, "symmetry");
  return mesh;
}

}  // namespace fluctus::meshgen

#include <cmath>

#include "mesh/generators/grid.hpp"
#include "mesh/generators/o_mesh.hpp"
#include "mesh/generators/request.hpp"
#include "mesh/generators/shapes.hpp"

namespace fluctus::meshgen {
namespace {

/// Of the cylinder and the bluff body; the diameter is the default reference length.
constexpr double radius = 0.5;

}  // namespace

Mesh cylinder_mesh(const MeshSpec& spec, Notes& /*notes*/) {
  const std::vector<int> size = checked_size(spec, {{256, 96}, {16, 4}, "round x outward"});
  const auto map = [](double angle, double level) { return std::polar(radius * std::exp(level), angle); };
  return make_o_mesh({map, std::log(checked_farfield(spec, 50) / radius), size[0], size[1],
                      spec.cells.value_or(CellMix::quad), "wall"});
}

Mesh bluff_body_mesh(const MeshSpec& spec, Notes& /*notes*/) {
  const std::vector<int> size = checked_size(spec, {{160, 64}, {8, 2}, "round x outward"});
  const auto map = [](double s, double t) {
    const double angle = pi * (s - 0.5);
    // A hyperbola 2 radii ahead of the centre and 4.5 beside it; at Mach 3 the bow shock is near 1.7 and 3.8.
    const double outer = 4.5 / (1 + 1.25 * std::cos(angle));
    return radius * std::lerp(1.0, outer, t) * Complex(-std::cos(angle), std::sin(angle));
  };
  return make_grid(
      {map, size[0], size[1], spec.cells.value_or(CellMix::quad), {"outlet", "outlet", "wall", "farfield"}, true});
}

Mesh supersonic_vortex_mesh(const MeshSpec& spec, Notes& /*notes*/) {
  const std::vector<int> size = checked_size(spec, {{64, 16}, {4, 1}, "along x across"});
  // The flow turns clockwise, from the y axis to the x axis.
  const auto map = [](double s, double t) {
    return std::lerp(1.0, 1.384, t) * Complex(std::sin(pi / 2 * s), std::sin(pi / 2 * (1 - s)));
  };
  return make_grid(
      {map, size[0], size[1], spec.cells.value_or(CellMix::quad), {"inlet", "outlet", "inner_wall", "outer_wall"}});
}

}  // namespace fluctus::meshgen

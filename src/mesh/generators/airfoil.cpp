#include <algorithm>

#include "mesh/generators/airfoil_map.hpp"
#include "mesh/generators/c_mesh.hpp"
#include "mesh/generators/generate.hpp"
#include "mesh/generators/o_mesh.hpp"
#include "mesh/generators/request.hpp"
#include "mesh/generators/section_file.hpp"
#include "mesh/generators/shapes.hpp"
#include "mesh/generators/spacing.hpp"

namespace fluctus::meshgen {
namespace {

Mesh viscous_airfoil_mesh(const MeshSpec& spec, Notes& notes) {
  const int usual_layers = spec.layer.is_turbulent ? 80 : 64;
  const std::vector<int> size = checked_size(spec, {{256, usual_layers}, {16, 8}, "round x outward"});
  const double height = first_height(spec.layer) * std::min(1.0, 1.0 * usual_layers / size[1]);
  const double farfield = checked_farfield(spec, 100);
  const Section section = make_section(spec.shape, spec.cst, notes, true);
  return mesh_round(section, notes, [&](const AirfoilMap& map) {
    return make_c_mesh({map, section.base, size[0] + size[0] % 2, size[1], farfield, height,
                        spec.cells.value_or(CellMix::quad) != CellMix::quad});
  });
}

}  // namespace

Mesh airfoil_mesh(const MeshSpec& spec, Notes& notes) {
  if (!is_shape_name(spec.shape)) {
    if (const std::vector<Outline> elements = read_elements(spec.shape, notes); !elements.empty())
      return elements_mesh(spec, elements);
  }
  if (spec.layer.reynolds > 0) return viscous_airfoil_mesh(spec, notes);
  const std::vector<int> size = checked_size(spec, {{160, 32}, {16, 4}, "round x outward"});
  const double farfield = checked_farfield(spec, 100);
  return mesh_round(make_section(spec.shape, spec.cst, notes), notes, [&](const AirfoilMap& map) {
    return make_o_mesh({map, map.level_at(farfield), size[0], size[1], spec.cells.value_or(CellMix::quad), "airfoil"});
  });
}

}  // namespace fluctus::meshgen

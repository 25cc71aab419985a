#include "meshgen/airfoil_map.hpp"
#include "meshgen/o_mesh.hpp"
#include "meshgen/request.hpp"
#include "meshgen/shapes.hpp"

namespace fluctus::meshgen {

Mesh airfoil_mesh(const MeshSpec& spec, Notes& notes) {
  const std::vector<int> size = checked_size(spec, {{160, 32}, {16, 4}, "round x outward"});
  const double farfield = checked_farfield(spec, 100);
  return mesh_round(make_section(spec.shape, spec.cst, notes), notes, [&](const AirfoilMap& map) {
    return make_o_mesh({map, map.level_at(farfield), size[0], size[1], spec.cells.value_or(CellMix::quad), "airfoil"});
  });
}

}  // namespace fluctus::meshgen

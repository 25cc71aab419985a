#pragma once

#include <algorithm>
#include <array>

#include "mesh/cell_geometry.hpp"

// SU2 and VTU files share VTK's cell codes and node order.
namespace fluctus {

inline constexpr int vtk_line = 3;
inline constexpr std::array<int, cell_type_count> vtk_codes{5, 9, 10, 14, 13, 12};

constexpr int vtk_code(CellType type) { return vtk_codes[static_cast<std::size_t>(type)]; }

inline std::array<Index, max_cell_nodes> in_vtk_order(CellType type, const Index* nodes) {
  std::array<Index, max_cell_nodes> cell{};
  std::copy_n(nodes, shape_of(type).nodes, cell.begin());
  if (type == CellType::wedge) mirror_cell(type, cell.data());
  return cell;
}

}  // namespace fluctus

#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "fluctus/mesh.hpp"
#include "mesh/cell_shape.hpp"

namespace fluctus {

/// The worst value of a measure, and the centre of the cell that has it.
struct WorstCell {
  double value = 0;
  Point where{};
  CellType type = CellType::tri;
};

struct SetSize {
  std::string label;
  std::int64_t listed = 0;       ///< as the file has it; an Exodus side set may list faces between cells
  std::int64_t on_boundary = 0;  ///< those that take a boundary type
};

struct MeshQuality {
  std::vector<SetSize> sets;  ///< the mesh's boundaries in order, then the file's sets that are no boundary
  std::array<std::int64_t, cell_type_count> cells{};  ///< by CellType
  std::int64_t unused_nodes = 0;
  Point low{};  ///< the bounding box of the cells
  Point high{};
  double volume = 0;  ///< area in 2D
  WorstCell smallest_volume;
  /// The least scaled Jacobian of any corner: 1 for a regular cell, 0 for a flat corner, negative for a concave one.
  WorstCell scaled_jacobian;
  WorstCell aspect_ratio;  ///< longest edge over shortest
};

/// Of a prepared mesh.
MeshQuality measure_quality(const Mesh& mesh);

}  // namespace fluctus

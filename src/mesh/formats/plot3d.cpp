#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "base/files/text_file.hpp"
#include "mesh/cell_geometry.hpp"
#include "mesh/formats/neutral_map.hpp"
#include "mesh/formats/plot3d_file.hpp"
#include "mesh/source.hpp"

namespace fluctus {
namespace {

/// Calls `visit` with the indices of each node of a block's first layer across `axis`, in the file's order.
template <class Visit>
void for_first_layer(const GridBlock& block, int axis, const Visit& visit) {
  GridIndex size = block.size;
  size[axis] = 1;
  for (Index k = 0; k < size[2]; ++k) {
    for (Index j = 0; j < size[1]; ++j) {
      for (Index i = 0; i < size[0]; ++i) visit(GridIndex{i, j, k});
    }
  }
}

/// Whether a block has two layers across `axis` that differ only by the mesh's whole extent in y or z.
bool is_extruded(const Plot3dFile& file, const GridBlock& block, int axis, const Point& extent) {
  if (block.size[axis] != 2) return false;
  std::array<bool, 3> along{false, true, true};
  for_first_layer(block, axis, [&](GridIndex at) {
    const Point& near = file.points[block.node(at)];
    at[axis] = 1;
    const Point step = file.points[block.node(at)] - near;
    for (int d = 1; d < 3; ++d) {
      const double miss = std::abs(std::abs(step[d]) - extent[d]) + std::abs(step[0]) + std::abs(step[3 - d]);
      along[d] = along[d] && miss <= 1e-6 * extent[d];
    }
  });
  return along[1] || along[2];
}

/// For each block, the index along which it is flat or one straight cell thick; nothing if any block has none.
std::optional<std::vector<int>> flat_axes(const Plot3dFile& file) {
  Box box;
  for (const Point& point : file.points) box.add(point);
  std::vector<int> axes;
  for (const GridBlock& block : file.blocks) {
    int axis = 2;
    while (axis >= 0 && block.size[axis] != 1) --axis;
    for (int other = 0; other < 3 && axis < 0; ++other)
      axis = is_extruded(file, block, other, box.extent()) ? other : -1;
    if (axis < 0) return std::nullopt;
    axes.push_back(axis);
  }
  return axes;
}

GridBlock add_flat_block(BlockGrid& grid, const Plot3dFile& file, std::size_t b, int axis) {
  const GridBlock& block = file.blocks[b];
  const GridBlock flat{{block.size[axis == 0 ? 1 : 0], block.size[axis == 2 ? 1 : 2], 1},
                       static_cast<Index>(grid.mesh.points.size())};
  // Blocks may run either way along the span; all take the same side of it.
  GridIndex across{};
  across[axis] = block.size[axis] - 1;
  const Point step = file.points[block.node(across)] - file.points[block.first_node];
  for_first_layer(block, axis, [&](GridIndex at) {
    at[axis] = step[1] + step[2] < 0 ? 1 : 0;
    grid.mesh.points.push_back(file.points[block.node(at)]);
  });
  grid.add_cells(flat, fmt::format("block{}", b + 1), std::string("ijk").erase(axis, 1));
  return flat;
}

}  // namespace

Mesh read_plot3d(const std::filesystem::path& path, Notes& notes) {
  const std::string label = path.string();
  Plot3dFile file = decode_plot3d(read_bytes(path), label);
  const std::optional<std::vector<int>> axes = flat_axes(file);
  BlockGrid grid;
  grid.mesh.label = label;
  grid.mesh.dimension = axes ? 2 : 3;
  std::vector<PlacedBlock> placed;
  for (std::size_t b = 0; b < file.blocks.size(); ++b) {
    const GridIndex& size = file.blocks[b].size;
    if (std::count(size.begin(), size.end(), 1) > 3 - grid.mesh.dimension) {
      refuse(grid.mesh, fmt::format("block {} has {}x{}x{} points, and so no {}D cells", b + 1, size[0], size[1],
                                    size[2], grid.mesh.dimension));
    }
    if (axes) {
      placed.push_back({size, add_flat_block(grid, file, b, (*axes)[b]), (*axes)[b]});
    } else {
      grid.add_cells(file.blocks[b], fmt::format("block{}", b + 1));
      placed.push_back({size, file.blocks[b]});
    }
  }
  if (!axes) {
    grid.mesh.points = std::move(file.points);
  } else if (grid.mesh.points.size() < file.points.size()) {
    notes.emplace_back("the grid is one cell thick, and is taken as the 2D grid that it repeats");
  }
  if (const std::optional<std::filesystem::path> map = find_neutral_map(path)) {
    apply_neutral_map(read_neutral_map(*map), placed, grid, notes);
  }
  return grid.finish(true, notes);
}

}  // namespace fluctus

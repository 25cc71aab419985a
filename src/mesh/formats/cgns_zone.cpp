#include "mesh/formats/cgns_zone.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

namespace fluctus {
namespace {

GridBlock block_of(const CgnsNode& zone, int indices, std::size_t first_node) {
  const std::vector<std::int64_t> sizes = zone.integers(indices);
  GridBlock block{{1, 1, 1}, static_cast<Index>(first_node)};
  double count = 1;
  for (int d = 0; d < indices; ++d) {
    if (sizes[d] < 2) zone.fail("this zone has no cells");
    count *= static_cast<double>(sizes[d]);
    if (count + block.first_node > std::numeric_limits<Index>::max()) {
      zone.fail("more points are announced than Fluctus can hold");
    }
    block.size[d] = static_cast<Index>(sizes[d]);
  }
  return block;
}

/// The arrays of coordinates may have layers of ghost points, the rind, before and after the zone's own.
struct Padding {
  std::array<std::int64_t, 3> before{};
  std::array<std::int64_t, 3> stored{};
};

Padding padding_of(const CgnsNode& coordinates, const GridBlock& block, int indices) {
  Padding padding{{}, {block.size[0], block.size[1], block.size[2]}};
  const std::optional<CgnsNode> rind = coordinates.first("Rind_t");
  if (!rind) return padding;
  const std::vector<std::int64_t> layers = rind->integers(2 * indices);
  for (int side = 0; side < 2 * indices; ++side) {
    if (layers[side] < 0 || layers[side] > std::numeric_limits<Index>::max()) rind->fail("this is no count of layers");
    if (side % 2 == 0) padding.before[side / 2] = layers[side];
    padding.stored[side / 2] += layers[side];
  }
  return padding;
}

void read_coordinate(const CgnsNode& array, const GridBlock& block, const Padding& padding, int axis,
                     std::vector<Point>& points) {
  const std::vector<double> values = array.reals();
  const auto& [before, stored] = padding;
  const double expected = 1.0 * stored[0] * stored[1] * stored[2];
  if (static_cast<double>(values.size()) != expected) {
    array.fail(fmt::format("there are {} values for {} points", values.size(), expected));
  }
  points.resize(block.first_node + block.node_count());
  Index node = block.first_node;
  for (Index k = 0; k < block.size[2]; ++k) {
    for (Index j = 0; j < block.size[1]; ++j) {
      const double* row = &values[before[0] + stored[0] * (before[1] + j + stored[1] * (before[2] + k))];
      for (Index i = 0; i < block.size[0]; ++i) points[node++][axis] = row[i];
    }
  }
}

void read_points(const CgnsZone& zone, int indices, int wanted, Mesh& mesh) {
  std::optional<CgnsNode> coordinates = zone.node.named("GridCoordinates");
  if (!coordinates) coordinates = zone.node.first("GridCoordinates_t");
  if (!coordinates) zone.node.fail("this zone has no coordinates\ngive the file that holds the grid");
  const Padding padding = padding_of(*coordinates, zone.block, indices);
  int found = 0;
  for (int axis = 0; axis < 3 && found < wanted; ++axis) {
    const std::optional<CgnsNode> array = coordinates->named(std::string("Coordinate") + "XYZ"[axis]);
    if (!array) continue;
    read_coordinate(*array, zone.block, padding, axis, mesh.points);
    ++found;
  }
  if (found < mesh.dimension) {
    coordinates->fail(
        fmt::format("a {}D grid needs {} of CoordinateX, CoordinateY and CoordinateZ, and this has {}\nexport "
                    "Cartesian coordinates",
                    mesh.dimension, mesh.dimension, found));
  }
}

}  // namespace

CgnsZone read_zone(const CgnsNode& node, const CgnsDialect& dialect, BlockGrid& grid) {
  CgnsZone zone{node, node.text_of("ZoneType_t") != "Unstructured"};
  const int indices = zone.structured ? grid.mesh.dimension : 1;
  zone.block = block_of(node, indices, grid.mesh.points.size());
  read_points(zone, indices, std::max(dialect.coordinates, grid.mesh.dimension), grid.mesh);
  if (zone.structured) {
    grid.add_cells(zone.block, node.name());
  } else {
    for (const CgnsNode& section : node.children("Elements_t")) read_section(section, dialect, zone, grid);
  }
  return zone;
}

}  // namespace fluctus

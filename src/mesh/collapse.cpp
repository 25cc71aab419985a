#include "mesh/collapse.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "mesh/cell_geometry.hpp"
#include "mesh/sides.hpp"
#include "mesh/source.hpp"

namespace fluctus {
namespace {

struct Cell {
  CellType type;
  std::vector<Index> nodes;
};

bool has_repeats(const Index* nodes, int count) {
  bool repeats = false;
  for (int i = 1; i < count; ++i) {
    for (int j = 0; j < i; ++j) repeats |= nodes[i] == nodes[j];
  }
  return repeats;
}

bool holds(const Face& face, Index node) { return std::count(face.nodes.begin(), face.nodes.end(), node) > 0; }

std::vector<Face> proper_sides(CellType type, const Index* nodes) {
  const CellShape& shape = shape_of(type);
  std::vector<Face> sides;
  for (int s = 0; s < shape.side_count; ++s) {
    const Face side = without_repeats(side_of(shape, nodes, s));
    if (side.size() > 2) sides.push_back(side);
  }
  return sides;
}

std::vector<FaceKey> sorted_keys(const std::vector<Face>& faces) {
  std::vector<FaceKey> keys(faces.size());
  std::transform(faces.begin(), faces.end(), keys.begin(), key_of);
  std::sort(keys.begin(), keys.end());
  return keys;
}

/// The far end of an edge that leaves the base at `node`, or `node` itself.
Index node_above(const std::vector<Face>& sides, const Face& base, Index node) {
  for (const Face& side : sides) {
    for (int k = 0; k < side.size(); ++k) {
      const Index next = side.nodes[(k + 1) % side.size()];
      if (side.nodes[k] == node && !holds(base, next)) return next;
    }
  }
  return node;
}

/// Builds each simpler type on a side that could be its base, and keeps the one that has the same sides.
std::optional<Cell> simpler_solid(CellType type, const Index* nodes) {
  const std::vector<Face> sides = proper_sides(type, nodes);
  for (const CellType simpler : {CellType::wedge, CellType::pyramid, CellType::tet}) {
    const int base_size = simpler == CellType::pyramid ? 4 : 3;
    const auto base = std::find_if(sides.begin(), sides.end(), [&](const Face& f) { return f.size() == base_size; });
    if (base == sides.end()) continue;
    Cell cell{simpler, {base->nodes.begin(), base->nodes.begin() + base_size}};
    const int count = shape_of(simpler).nodes;
    for (int k = 0; k < count - base_size; ++k) cell.nodes.push_back(node_above(sides, *base, base->nodes[k]));
    if (has_repeats(cell.nodes.data(), count)) continue;
    if (sorted_keys(proper_sides(simpler, cell.nodes.data())) == sorted_keys(sides)) return cell;
  }
  return std::nullopt;
}

std::optional<Cell> simpler_cell(CellType type, const Index* nodes) {
  if (type == CellType::tri) return std::nullopt;
  if (type != CellType::quad) return simpler_solid(type, nodes);
  const Face left = without_repeats({{nodes[0], nodes[1], nodes[2], nodes[3]}});
  if (left.size() != 3) return std::nullopt;
  return Cell{CellType::tri, {left.nodes.begin(), left.nodes.begin() + 3}};
}

/// A solid of no standard shape, such as a hex with one edge collapsed, becomes a tet or a pyramid on each of its
/// sides about a new node. Splitting it at its own nodes would cut sides that its neighbours keep whole.
std::vector<Cell> split_about_centre(CellType type, const Index* nodes, std::vector<Point>& points) {
  if (shape_of(type).dimension == 2) return {};
  const std::vector<Face> sides = proper_sides(type, nodes);
  std::vector<Index> distinct(nodes, nodes + shape_of(type).nodes);
  std::sort(distinct.begin(), distinct.end());
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  std::vector<Cell> cells;
  std::size_t half_edges = 0;
  for (const Face& side : sides) {
    if (has_repeats(side.nodes.data(), side.size())) return {};
    cells.push_back(
        {side.size() == 3 ? CellType::tet : CellType::pyramid, {side.nodes.begin(), side.nodes.begin() + side.size()}});
    cells.back().nodes.push_back(static_cast<Index>(points.size()));
    half_edges += side.size();
  }
  const bool polyhedron = sides.size() >= 4 && distinct.size() + sides.size() == half_edges / 2 + 2;  // by Euler
  if (!polyhedron) return {};
  points.push_back(centre_of(points, distinct.data(), static_cast<int>(distinct.size())));
  return cells;
}

}  // namespace

std::size_t simplify_collapsed_cells(Mesh& mesh) {
  std::size_t collapsed = 0;
  const std::size_t block_count = mesh.blocks.size();
  for (std::size_t b = 0; b < block_count; ++b) {
    Block& block = mesh.blocks[b];
    const CellShape& shape = shape_of(block.type);
    std::array<std::vector<Index>, cell_type_count> simpler;
    std::size_t kept = 0;
    for (std::size_t at = 0; at < block.nodes.size(); at += shape.nodes) {
      const Index* nodes = &block.nodes[at];
      if (!has_repeats(nodes, shape.nodes)) {
        if (kept != at) std::copy_n(nodes, shape.nodes, &block.nodes[kept]);
        kept += shape.nodes;
        continue;
      }
      const std::optional<Cell> whole = simpler_cell(block.type, nodes);
      const std::vector<Cell> cells = whole ? std::vector{*whole} : split_about_centre(block.type, nodes, mesh.points);
      if (cells.empty()) {
        refuse(mesh, fmt::format("the {} with {} is degenerate: it repeats a node and is no cell\nmend the mesh there",
                                 shape.name, describe_nodes(mesh, nodes, shape.nodes)));
      }
      for (const Cell& cell : cells) {
        std::vector<Index>& list = simpler[static_cast<std::size_t>(cell.type)];
        list.insert(list.end(), cell.nodes.begin(), cell.nodes.end());
      }
      ++collapsed;
    }
    block.nodes.resize(kept);
    for (std::size_t t = 0; t < simpler.size(); ++t) {
      if (!simpler[t].empty()) mesh.blocks.push_back({static_cast<CellType>(t), std::move(simpler[t])});
    }
  }
  return collapsed;
}

}  // namespace fluctus

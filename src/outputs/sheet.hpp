#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "fluctus/mesh.hpp"

// A sheet is triangles and quads that all turn the same way: the cells of a 2D mesh or the faces of a 3D boundary.
namespace fluctus {

using NodePair = std::array<Index, 2>;

/// One number, never negative, for an ordered pair of nodes.
constexpr std::int64_t pair_key(Index a, Index b) { return (std::int64_t{a} << 32) | b; }
constexpr NodePair pair_of(std::int64_t key) { return {static_cast<Index>(key >> 32), static_cast<Index>(key)}; }

inline std::span<const Index> nodes_of(const Face& face) { return std::span(face.nodes).first(face.size()); }

/// The least and the greatest `value(node)` of a face.
template <class Value>
auto extremes(const Face& face, const Value& value) {
  std::pair range{value(face.nodes[0]), value(face.nodes[0])};
  for (const Index node : nodes_of(face).subspan(1)) {
    range = {std::min(range.first, value(node)), std::max(range.second, value(node))};
  }
  return range;
}

/// The cells of a 2D mesh.
std::vector<Face> sheet_of(const Mesh& mesh);

/// The rim of a sheet: the edges that no neighbour runs back along.
std::vector<NodePair> open_edges(std::span<const Face> sheet);

struct Outline {
  Index group = 0;
  std::vector<Point> points;  ///< the last is the first
};

/// The outlines of groups of nodes, such as agglomerates, on the median dual of a sheet.
std::vector<Outline> group_outlines(const Mesh& mesh, std::span<const Face> sheet, std::span<const Index> group_of);

/// The boundary faces of a 3D mesh that an eye inside the domain sees from far along `axis`, on its positive or its
/// negative `side` (1 or -1). A face that is partly hidden counts as seen.
std::vector<Face> visible_faces(const Mesh& mesh, std::span<const Face> faces, int axis, int side);

}  // namespace fluctus

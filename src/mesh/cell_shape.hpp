#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "fluctus/mesh.hpp"

namespace fluctus {

/// The topology of a cell type. Sides are in Exodus order, and their nodes turn about the outward normal; in 2D a
/// side has the cell on its left.
struct CellShape {
  std::string_view name;
  int dimension;
  int nodes;
  int side_count;
  std::array<Face, 6> sides;
};

namespace detail {
constexpr Face side(Index a, Index b, Index c = -1, Index d = -1) { return {{a, b, c, d}}; }

// clang-format off
inline constexpr std::array<CellShape, 6> cell_shapes{{
    {"tri", 2, 3, 3, {side(0, 1), side(1, 2), side(2, 0)}},
    {"quad", 2, 4, 4, {side(0, 1), side(1, 2), side(2, 3), side(3, 0)}},
    {"tet", 3, 4, 4, {side(0, 1, 3), side(1, 2, 3), side(0, 3, 2), side(0, 2, 1)}},
    {"pyramid", 3, 5, 5, {side(0, 1, 4), side(1, 2, 4), side(2, 3, 4), side(0, 4, 3), side(0, 3, 2, 1)}},
    {"wedge", 3, 6, 5, {side(0, 1, 4, 3), side(1, 2, 5, 4), side(0, 3, 5, 2), side(0, 2, 1), side(3, 4, 5)}},
    {"hex", 3, 8, 6, {side(0, 1, 5, 4), side(1, 2, 6, 5), side(2, 3, 7, 6), side(0, 4, 7, 3), side(0, 3, 2, 1),
                      side(4, 5, 6, 7)}},
}};
// clang-format on
}  // namespace detail

inline constexpr int cell_type_count = 6;
inline constexpr int max_cell_nodes = 8;

constexpr const CellShape& shape_of(CellType type) { return detail::cell_shapes[static_cast<std::size_t>(type)]; }

inline Index cell_count(const Block& block) {
  return static_cast<Index>(block.nodes.size() / shape_of(block.type).nodes);
}

/// A boundary's name, or its id where it has none.
inline std::string label_of(const Boundary& boundary) {
  return boundary.name.empty() ? std::to_string(boundary.id) : boundary.name;
}

}  // namespace fluctus

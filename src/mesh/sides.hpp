#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "mesh/cell_shape.hpp"

// Finds which cells meet at which faces, without storing the faces of the whole mesh.
namespace fluctus {

/// A face's nodes from the least, towards the lesser of its two neighbours: the same in either orientation.
using FaceKey = std::array<Index, 4>;

FaceKey key_of(const Face& face);

/// The face with each run of equal nodes reduced to one. What is left may be too few nodes for a face.
Face without_repeats(const Face& face);

inline Face side_of(const CellShape& shape, const Index* cell, int side) {
  Face face;
  for (int k = 0; k < 4 && shape.sides[side].nodes[k] >= 0; ++k) face.nodes[k] = cell[shape.sides[side].nodes[k]];
  return face;
}

struct CellSide {
  FaceKey key;
  Face face;   ///< outward, if the cell is positive
  Index cell;  ///< counted through all blocks
  std::int8_t side;
  bool reversed;  ///< whether `face` runs against `key`
};

/// Flags of the least nodes of faces.
using NodeMarks = std::vector<std::uint8_t>;

/// For each node, a sum that is 0 if all sides whose least node it is are matched. The sums of a mesh's parts add up to
/// the whole's, if `numbers` gives their nodes' numbers there, in ascending order.
std::vector<std::uint64_t> side_balances(const Mesh& mesh, std::span<const std::int64_t> numbers = {});
/// Marks the least node of each side that is not matched by a side of the opposite orientation.
NodeMarks mark_unmatched_sides(const Mesh& mesh);
/// Marks the least node of each face of the mesh's boundaries.
void mark_boundary_sets(const Mesh& mesh, NodeMarks& marks);

/// The sides of cells whose least node is marked, sorted by key.
std::vector<CellSide> sides_at(const Mesh& mesh, const NodeMarks& marks);

/// Those of the sorted sides that are this face: one on the boundary, two inside.
std::span<const CellSide> find_sides(const std::vector<CellSide>& sides, const Face& face);

/// The sides that only one cell has, sorted by key.
std::vector<CellSide> exterior_sides(const Mesh& mesh);

}  // namespace fluctus

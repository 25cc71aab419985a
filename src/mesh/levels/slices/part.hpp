#pragma once

#include "mesh/slice.hpp"

namespace fluctus {

/// The nodes that a rank owns, with rings of others round them.
struct MeshPart {
  Mesh mesh;  ///< its boundaries hold the faces that touch an owned node
  Numbering numbering;
  std::vector<int> owners;
  std::vector<Index> ghosts;      ///< the other ranks' nodes that have all their cells here
  std::vector<Index> skin_nodes;  ///< each node's number in the skin, or -1
};

/// Collective. `owners` is for the slice's nodes, and the ghosts come in so many rings.
MeshPart gather_part(const MeshSlice& slice, const Mesh& skin, const std::vector<int>& owners, int rings,
                     Communicator& communicator);

/// Collective. To the skin's faces in these boundaries. They pass by in pieces, so no other rank holds them all.
std::vector<double> distances_to_walls(const std::vector<Point>& points, const Mesh& skin, std::span<const int> walls,
                                       int threads, Communicator& communicator);

}  // namespace fluctus

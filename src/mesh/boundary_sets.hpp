#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "mesh/sides.hpp"

namespace fluctus {

/// The part of prepare_mesh that concerns boundaries. `sides` must hold all the sides at the least node of each face.
void prepare_boundaries(Mesh& mesh, const std::vector<CellSide>& sides, std::vector<std::string>& notes);

/// The exterior sides that are in no boundary, sorted by key.
std::vector<CellSide> unassigned_sides(const Mesh& mesh);

/// Those of the sorted sides that have all their nodes among `nodes`.
std::vector<Face> faces_among(const std::vector<CellSide>& sides, std::vector<Index> nodes);

/// A boundary that a file gives by its nodes.
struct NodeSet {
  std::string name;
  std::int64_t id = 0;
  std::vector<Index> nodes;
};

/// Gives each exterior face that is in no boundary to the smallest set that holds all its nodes.
void add_node_set_boundaries(Mesh& mesh, const std::vector<NodeSet>& sets);

/// Gives each face of a prepared mesh that is in no boundary to the first of these that lists it. They may list
/// other faces too, as the sides of a grid's blocks do.
void add_fallback_boundaries(Mesh& mesh, const std::vector<Boundary>& fallbacks);

}  // namespace fluctus

#pragma once

#include <vector>

#include "fluctus/mesh.hpp"

namespace fluctus {

/// Merges those nodes of the given faces that coincide, to within a hundredth of their shortest edges: the cuts and
/// interfaces of a grid in blocks. Renumbers the mesh, keeping the order, and returns each old node's new number.
std::vector<Index> join_coincident_nodes(Mesh& mesh, const std::vector<Face>& faces);

void renumber_faces(std::vector<Boundary>& boundaries, const std::vector<Index>& new_number);

}  // namespace fluctus

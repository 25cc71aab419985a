#pragma once

#include <vector>

#include "fluctus/mesh.hpp"

namespace fluctus {

/// Joins the faces in no boundary that coincide, to within a hundredth of their nodes' shortest edges: the cuts and
/// interfaces of a grid in blocks. Closes any face that has shrunk to a line or a point too. Renumbers the mesh,
/// keeping the order, and returns each old node's new number.
std::vector<Index> join_coincident_faces(Mesh& mesh);

void renumber_faces(std::vector<Face>& faces, const std::vector<Index>& new_number);

}  // namespace fluctus

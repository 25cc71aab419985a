#pragma once

#include <string>
#include <vector>

#include "fluctus/mesh.hpp"

namespace fluctus {

/// What a mesh's cells needed.
struct CellRepairs {
  std::size_t collapsed = 0;
  std::size_t split = 0;  ///< of those, about a new node
  std::size_t concave = 0;
  Point first_concave{};
};

/// The part of prepare_mesh that concerns each cell by itself.
CellRepairs mend_cells(Mesh& mesh);

/// Validates a mesh, or throws InputError. Afterwards:
///  - cells are positive, and those with repeated nodes have become simpler cells (a few need a node added);
///  - boundary faces point outward (CellShape order), lie on the boundary, and belong to one set each;
///  - no block or boundary is empty, and boundaries have distinct labels.
/// Nodes keep their numbers, and unused ones stay. A second call changes nothing.
/// `notes` gains a line for each repair that a user should know of; if the mesh is part of another, for `of_whole`.
void prepare_mesh(Mesh& mesh, std::vector<std::string>& notes, const CellRepairs* of_whole = nullptr);
void prepare_mesh(Mesh& mesh);

/// The first checks of prepare_mesh, after which coordinates are finite and all node numbers are in range.
void check_numbers(const Mesh& mesh);

/// For each node, whether it is a corner of some cell.
std::vector<bool> used_nodes(const Mesh& mesh);

/// The outward faces on the boundary of a prepared mesh that belong to no set.
std::vector<Face> unassigned_faces(const Mesh& mesh);

}  // namespace fluctus

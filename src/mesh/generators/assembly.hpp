#pragma once

#include <initializer_list>
#include <optional>
#include <string>

#include "fluctus/mesh.hpp"

// What every generator needs to put a mesh together.
namespace fluctus::meshgen {

/// Adds a cell to the block of its type, which is made on first use.
void add_cell(Mesh& mesh, CellType type, std::initializer_list<Index> nodes);

/// Adds the hex or wedge between `base`, which faces into it, and the nodes `up` further on.
void add_prism(Mesh& mesh, const Face& base, Index up);

/// Adds a face to the boundary of this name, which is made on first use.
void add_face(Mesh& mesh, const std::string& boundary, const Face& face);

/// Replaces 3D cells by tets, and boundary quads by triangles. Each quad is cut from its lowest node, so neighbours
/// agree. Cells and faces that have a node before `first` stay.
void split_into_tets(Mesh& mesh, Index first = 0);

/// A node of a cell that is inside out or folded over, if there is one.
std::optional<Point> find_fold(const Mesh& mesh);

}  // namespace fluctus::meshgen

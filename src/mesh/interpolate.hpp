#pragma once

#include <vector>

#include "fluctus/mesh.hpp"
#include "fluctus/result.hpp"

namespace fluctus {

/// Whether two meshes have the same nodes in the same order, so that nodal fields pass between them unchanged.
bool same_nodes(const Mesh& a, const Mesh& b);

/// Carries nodal fields between prepared meshes of one dimension. A node takes its value from the cell that holds it,
/// or else from the nearest point of the boundary on its own side of a thin body. Values stay within the range of
/// those given, and are exact copies if the meshes have the same nodes.
std::vector<Field> interpolate_fields(const Mesh& from, const std::vector<Field>& fields, const Mesh& to);

}  // namespace fluctus

#pragma once

#include <cstddef>

#include "fluctus/mesh.hpp"

namespace fluctus {

/// Turns cells with repeated nodes into the triangles, tets, pyramids and wedges that they are, in blocks of their
/// own, and returns how many there were. A solid that is none of these is split about a new node.
std::size_t simplify_collapsed_cells(Mesh& mesh);

}  // namespace fluctus

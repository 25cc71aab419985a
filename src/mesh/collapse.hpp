#pragma once

#include <cstddef>

#include "fluctus/mesh.hpp"

namespace fluctus {

/// Turns cells with repeated nodes into the triangles, tets, pyramids and wedges that they are, in blocks of their
/// own, and returns how many there were. Throws InputError for one that is none of these.
std::size_t simplify_collapsed_cells(Mesh& mesh);

}  // namespace fluctus

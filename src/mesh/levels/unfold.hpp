#pragma once

#include <span>

#include "mesh/levels/axis.hpp"
#include "mesh/levels/image.hpp"

namespace fluctus {

/// A periodic mesh as an ordinary one. Each node of the flow stands once, with all its cells about it; the further
/// nodes that those cells need are images. The seams' boundaries have no faces.
struct Unfolded {
  Mesh mesh;
  std::vector<Image> images;
  std::vector<Index> given_nodes;  ///< the given mesh's number for each node, or for its source
  std::vector<Twin> twins;
  std::vector<AxisNode> axis;  ///< each has the cells of one period only
};

/// Continues the mesh past its seams by `rings` layers of cells. Throws InputError, with the place, where a seam's
/// two boundaries do not match.
Unfolded unfold(const Mesh& given, std::span<const Seam> seams, int rings);

}  // namespace fluctus

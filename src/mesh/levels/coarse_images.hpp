#pragma once

#include "mesh/levels/image.hpp"
#include "multigrid/grid.hpp"

// A periodic grid coarsens without its images, and each coarse grid then gets images of its own.
namespace fluctus {

/// The first `nodes` nodes, and what lies between them.
mg::Grid without_images(const mg::Grid& grid, Index nodes);

/// Adds to `coarse` the edges that cross a seam, and the images that they lead to. `parent` is for the fine grid's
/// nodes before its images.
std::vector<Image> add_coarse_images(const mg::Grid& fine, const std::vector<Image>& fine_images,
                                     const std::vector<Index>& parent, mg::Grid& coarse);

}  // namespace fluctus

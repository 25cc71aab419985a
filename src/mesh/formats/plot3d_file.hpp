#pragma once

#include <string>
#include <vector>

#include "mesh/formats/block_grid.hpp"

namespace fluctus {

struct Plot3dFile {
  std::vector<GridBlock> blocks;
  std::vector<Point> points;
};

/// Finds out which of Plot3D's many layouts a file has, from its header and its size, and reads it.
Plot3dFile decode_plot3d(std::string bytes, const std::string& label);

}  // namespace fluctus

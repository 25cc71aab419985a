#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "mesh/formats/block_grid.hpp"

// NASA's neutral map file, NAME.nmf, which gives the boundaries and connections of the Plot3D grid beside it.
namespace fluctus {

/// Part of a block's side.
struct MapPatch {
  std::size_t block = 0;
  int axis = 0;     ///< the index that is constant
  GridIndex low{};  ///< counted from 0
  GridIndex high{};
};

struct MapEntry {
  std::string place;  ///< the file and the line
  std::string type;
  std::vector<MapPatch> patches;  ///< two for a connection
};

struct MapBlock {
  std::string place;
  GridIndex size{};
};

struct NeutralMap {
  std::string label;
  std::vector<MapBlock> blocks;
  std::vector<MapEntry> entries;
};

std::optional<std::filesystem::path> find_neutral_map(const std::filesystem::path& grid);

NeutralMap read_neutral_map(const std::filesystem::path& path);

/// A block of the grid as the file has it, and as the mesh has it: in 2D without the index along the span.
struct PlacedBlock {
  GridIndex size_in_file;
  GridBlock block;
  int span_axis = -1;
};

/// Gives the grid the map's boundaries and connections, or refuses a map that does not fit it.
void apply_neutral_map(const NeutralMap& map, const std::vector<PlacedBlock>& blocks, BlockGrid& grid, Notes& notes);

}  // namespace fluctus

#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace fluctus {

/// A node or cell number, counted from 0.
using Index = std::int32_t;
/// Coordinates; z is 0 in 2D.
using Point = std::array<double, 3>;

/// The nodes of a cell are in Exodus order.
enum class CellType : std::uint8_t { tri, quad, tet, pyramid, wedge, hex };

/// Cells of one type.
struct Block {
  CellType type = CellType::tri;
  std::vector<Index> nodes;  ///< one cell after another
  std::int64_t id = 0;
  std::string name{};
};

/// A boundary face: 2 nodes in 2D, 3 or 4 in 3D, in either orientation. Unused entries are -1.
struct Face {
  std::array<Index, 4> nodes{-1, -1, -1, -1};

  [[nodiscard]] int size() const { return nodes[2] < 0 ? 2 : (nodes[3] < 0 ? 3 : 4); }
};

/// A set of boundary faces, known by its name or its id.
struct Boundary {
  std::string name;
  std::vector<Face> faces;
  std::int64_t id = 0;
};

struct MeshSource;

struct Mesh {
  int dimension = 2;
  std::vector<Point> points;
  std::vector<Block> blocks;
  std::vector<Boundary> boundaries;
  /// What messages call this mesh, such as its file's name.
  std::string label;
  /// What a file held beyond the above, so that a solution can keep it. Empty for a mesh built in memory.
  std::shared_ptr<const MeshSource> source;
};

}  // namespace fluctus

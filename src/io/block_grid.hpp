#pragma once

#include <array>
#include <string>
#include <vector>

#include "io/formats.hpp"
#include "mesh/boundary_sets.hpp"

// What Plot3D and CGNS share: meshes that come in blocks, each with nodes of its own.
namespace fluctus {

using GridIndex = std::array<Index, 3>;

/// A structured block. Its nodes follow `first_node`, with i running fastest; in 2D there is one k.
struct GridBlock {
  GridIndex size{1, 1, 1};
  Index first_node = 0;

  [[nodiscard]] Index node(const GridIndex& at) const {
    return first_node + at[0] + size[0] * (at[1] + size[1] * at[2]);
  }
  /// The faces between two corners, inclusive, that share one index; none if they share more.
  [[nodiscard]] std::vector<Face> faces(const GridIndex& low, const GridIndex& high) const;
};

struct BlockGrid {
  Mesh mesh;
  std::vector<NodeSet> node_sets;
  /// Name the faces that nothing else does, such as block1_imin.
  std::vector<Boundary> fallbacks;

  /// Adds a block's cells, and its sides as fallbacks; `letters` are the names of its indices.
  void add_cells(const GridBlock& block, const std::string& name, std::string_view letters = "ijk");

  /// With `join`, joins the blocks where faces in no boundary coincide. Then prepares the mesh and names what is left.
  Mesh finish(bool join, Notes& notes);
};

}  // namespace fluctus

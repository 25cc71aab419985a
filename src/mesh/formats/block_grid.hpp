#pragma once

#include <array>
#include <string>
#include <vector>

#include "mesh/boundary_sets.hpp"
#include "mesh/formats/connections.hpp"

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
  [[nodiscard]] Index node_count() const { return size[0] * size[1] * size[2]; }
  /// The faces between two corners, inclusive, that share one index; none if they share more.
  [[nodiscard]] std::vector<Face> faces(const GridIndex& low, const GridIndex& high) const;
};

/// What a file says about a grid. Faces get their boundary from the first of these that has them: the mesh's own
/// boundaries, connections, node sets, sections, the grid's shape if nothing at all is named, and fallbacks.
struct BlockGrid {
  Mesh mesh;
  BoundaryTypes types;
  std::vector<Connection> connections;
  std::vector<NodeSet> node_sets;
  /// Those with every node of a zone, as on the two sides of a single layer. They must not claim its cuts.
  std::vector<NodeSet> whole_zone_sets;
  /// Faces that the user has named, without giving them a condition.
  std::vector<Boundary> sections;
  /// With names that are made up, such as block1_imin.
  std::vector<Boundary> fallbacks;

  /// Adds a block's cells, and its sides as fallbacks; `letters` are the names of its indices.
  void add_cells(const GridBlock& block, const std::string& name, std::string_view letters = "ijk");

  /// With `join`, joins the blocks where faces in no boundary coincide. Then prepares the mesh and names what is left.
  Mesh finish(bool join, Notes& notes);

 private:
  void refuse_inner_walls() const;
  void claim_declared_faces();
  void add_weak_boundaries();
  void join_blocks(Notes& notes);
  void name_the_rest(Notes& notes);
};

}  // namespace fluctus

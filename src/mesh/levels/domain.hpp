#pragma once

#include <optional>
#include "base/parallel/communicator.hpp"
#include "mesh/face_shares.hpp"
#include "mesh/levels/axis.hpp"
#include "mesh/levels/grid_lines.hpp"
#include "mesh/levels/image.hpp"

namespace fluctus {

/// One rank's piece of one level.
struct LevelPiece {
  mg::Grid grid;
  std::vector<Index> parent;  ///< of each owned node; empty on the coarsest level
  HaloPlan halo;
  /// If the next level gathers on fewer ranks, a parent on another rank has a number past that level's owned nodes.
  std::optional<HaloPlan> to_parents;
  bool distributed = false;  ///< otherwise every rank holds the whole level
  std::int64_t total_nodes = 0;
  std::vector<Image> images;  ///< the last of its ghost nodes

  [[nodiscard]] Index first_image() const { return grid.nodes() - count_of(images); }
};

/// One rank's piece of the mesh and of its coarse levels, numbered for locality.
struct Domain {
  std::vector<LevelPiece> levels;
  std::vector<Block> cells;            ///< all among its nodes, and so all round the first ring of ghosts
  std::vector<Boundary> boundaries;    ///< their faces that touch an owned node
  LineLinks links;                     ///< of the finest level's edges
  std::vector<Index> mesh_nodes;       ///< the mesh's number for each node of the finest level
  std::vector<SurfaceShare> surface;   ///< of the mesh as it was given, at owned nodes
  std::vector<Motion> turns;           ///< see SurfaceShare
  std::vector<AxisNode> axis;          ///< the owned ones
  std::vector<double> wall_distances;  ///< at the nodes of the finest level, if any wall is no-slip
  Index mesh_node_count = 0;
  /// Of a mesh in slices: where each rank's begins, and each owned node's number in the file. The mesh is then the
  /// skin, and the other nodes have -1 in `mesh_nodes`.
  std::vector<std::int64_t> slice_starts;
  std::vector<std::int64_t> file_nodes;
  bool has_only_simplices = false;  ///< on all ranks
  std::vector<Twin> twins;          ///< on rank 0
  std::vector<int> joined_to;       ///< see DomainOptions
  bool revolved = false;
};

struct DomainOptions {
  int levels = 1;   ///< at most
  int threads = 1;  ///< at most
  int reach = 2;    ///< how many rings of neighbours a fine-level residual depends on
  Point stream{1, 0, 0};
  /// For each boundary, the one whose facets it shares; by default its own. A surface that is cut into several
  /// boundaries then gives the grids of the whole.
  std::vector<int> joined_to = {};
  std::vector<Seam> seams = {};
  bool revolved = false;  ///< whether a 2D mesh stands for the body that it sweeps round the x axis
  std::vector<int> no_slip_walls = {};
  bool needs_lines = true;
};

/// Collective. Rank 0 builds all levels of the whole mesh, so they do not depend on the number of ranks, and sends
/// each rank its piece.
Domain make_domain(const Mesh& mesh, const DomainOptions& options, Communicator& communicator);

}  // namespace fluctus

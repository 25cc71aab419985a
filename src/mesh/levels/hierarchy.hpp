#pragma once

#include "mesh/levels/domain.hpp"
#include "multigrid/contract.hpp"

namespace fluctus {

/// All levels of a whole mesh, from which each rank's Domain is cut.
class Hierarchy {
 public:
  Hierarchy(const Mesh& given, const DomainOptions& options, Communicator& communicator);

  [[nodiscard]] Domain domain_of(int rank) const;

 private:
  struct WholeLevel {
    mg::Grid grid;
    Buckets<mg::Neighbour> neighbours;
    std::vector<Index> parent;
    std::vector<Image> images;
    /// Empty if the level is not distributed. Images have the number of ranks, so they come after all other ghosts.
    std::vector<int> owner;
    std::vector<std::vector<Index>> ghosts;  ///< for each rank, sorted by owner

    [[nodiscard]] Index first_image() const { return grid.nodes() - count_of(images); }
  };

  /// A rank's own nodes of one level, and each thread's range of them.
  struct Order {
    std::vector<Index> nodes;
    std::vector<Range> ranges;
  };

  void find_surface();
  void coarsen_and_order();
  void add_levels(std::vector<mg::Coarsening> grids);
  void partition(Communicator& communicator);
  void find_ghosts(WholeLevel& level, bool finest) const;
  [[nodiscard]] int threads() const;
  [[nodiscard]] Order order_of(std::size_t level, int rank) const;
  [[nodiscard]] HaloPlan halo_plan(const WholeLevel& level, int rank, const std::vector<Index>& local,
                                   Index owned) const;
  [[nodiscard]] const Mesh& mesh() const { return mesh_nodes_.empty() ? given_ : compacted_; }

  const Mesh& given_;
  Mesh compacted_;                 ///< unfolded, or without the nodes that no cell uses, if need be
  std::vector<Index> mesh_nodes_;  ///< the given mesh's number for each of its nodes
  std::vector<Twin> twins_;
  std::vector<SurfaceShare> surface_;
  std::vector<Motion> turns_;
  std::vector<AxisNode> axis_;
  std::vector<double> wall_distances_;
  DomainOptions options_;
  int ranks_;
  LineLinks links_;
  std::vector<WholeLevel> levels_;
  Order fine_order_;  ///< of a single rank
};

}  // namespace fluctus

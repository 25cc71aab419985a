#include <map>

#include "levels.hpp"
#include "mesh/levels/slices/levels.hpp"
#include "ranks_on_threads.hpp"

namespace fluctus::test {
namespace {

/// More than 32 bits can number.
constexpr std::int64_t far_first_node = std::int64_t{5} << 32;

/// Deals the cells out in turn, so that no rank's lie together.
MeshSlice slice_of(const Mesh& mesh, int rank, int ranks) {
  MeshSlice slice{size_of(mesh), Slices::even(count_of(mesh.points), ranks), {}, {}, {}};
  slice.points.assign(mesh.points.begin() + slice.nodes.starts[rank],
                      mesh.points.begin() + slice.nodes.starts[rank + 1]);
  for (std::int64_t& start : slice.nodes.starts) start += far_first_node;
  for (const Block& block : mesh.blocks) {
    for (std::size_t k = 0; k < block.nodes.size(); ++k) {
      if (static_cast<int>(k / shape_of(block.type).nodes) % ranks == rank)
        slice.cells[static_cast<std::size_t>(block.type)].push_back(far_first_node + block.nodes[k]);
    }
  }
  for (Index node = 0; rank == 0 && node < count_of(mesh.points); ++node)
    slice.skin_nodes.push_back(far_first_node + node);
  return slice;
}

class SlicedMesh : public testing::TestWithParam<int> {
 protected:
  /// Calls check(whole, pieces) for a mesh in 2D and one in 3D.
  template <class Check>
  void for_each_split(const Check& check) {
    const DomainOptions options{.levels = 9, .no_slip_walls = {0}};
    for (const std::vector<int>& size : {std::vector{64, 64}, {14, 12, 12}}) {
      const Mesh mesh = distorted(generated("box", size, CellMix::hybrid), 0.1);
      Mesh skin = mesh;
      skin.blocks.clear();
      std::vector<Domain> pieces(GetParam());
      RanksOnThreads::run(GetParam(), [&](Communicator& ranks) {
        pieces[ranks.rank()] = make_sliced_domain(slice_of(mesh, ranks.rank(), ranks.size()),
                                                  ranks.rank() == 0 ? skin : Mesh(), options, ranks);
      });
      Communicator alone;
      check(make_domain(mesh, options, alone), pieces);
    }
  }
};

INSTANTIATE_TEST_SUITE_P(Ranks, SlicedMesh, testing::Values(2, 7), testing::PrintToStringParamName());

TEST_P(SlicedMesh, HasTheFinestLevelOfTheWholeMeshAtItsGhostsToo) {
  for_each_split([](const Domain& whole, const std::vector<Domain>& pieces) {
    const mg::Grid& all = whole.levels[0].grid;
    std::map<Point, Index> node_at;
    for (Index i = 0; i < all.nodes(); ++i) node_at[all.points[i]] = i;
    std::vector<int> times_owned(all.nodes());
    for (const Domain& piece : pieces) {
      const mg::Grid& grid = piece.levels[0].grid;
      for (Index i = 0; i < grid.nodes(); ++i) {
        const Index same = node_at.at(grid.points[i]);
        ASSERT_NEAR(grid.volumes[i] / all.volumes[same], 1, 1e-12);
        ASSERT_NEAR(piece.wall_distances[i], whole.wall_distances[same], 1e-12);
        if (i >= grid.owned()) continue;
        ASSERT_EQ(piece.file_nodes[i], far_first_node + whole.mesh_nodes[same]);
        ++times_owned[same];
      }
    }
    EXPECT_EQ(std::ranges::count(times_owned, 1), all.nodes());
  });
}

TEST_P(SlicedMesh, HasClosedCoarseLevelsThatFillTheMeshAndGatherOnOneRank) {
  for_each_split([](const Domain& whole, const std::vector<Domain>& pieces) {
    const auto volume_of = [](const mg::Grid& grid) {
      return std::accumulate(grid.volumes.begin(), grid.volumes.begin() + grid.owned(), 0.0);
    };
    ASSERT_GE(pieces[0].levels.size(), 2);
    for (std::size_t l = 0; l < pieces[0].levels.size(); ++l) {
      double volume = 0;
      int holders = 0;
      for (const Domain& piece : pieces) {
        const mg::Grid& grid = piece.levels.at(l).grid;
        if (grid.owned() == 0) continue;
        EXPECT_LT(largest_gap(grid), 1e-12);
        volume += volume_of(grid);
        ++holders;
      }
      EXPECT_NEAR(volume / volume_of(whole.levels[0].grid), 1, 1e-12);
      EXPECT_LE(holders, std::max<std::int64_t>(1, pieces[0].levels[l].total_nodes / 200));
    }
  });
}

}  // namespace

}  // namespace fluctus::test

#include <set>

#include "levels.hpp"
#include "mesh/levels/cell_metrics.hpp"
#include "numerics/ranks.hpp"

namespace fluctus::test {
namespace {

TEST(Domain, LeavesOutUnusedNodesAndRemembersTheMeshsNumbers) {
  Mesh mesh = generated("box", {6, 5}, CellMix::hybrid);
  mesh.points.insert(mesh.points.end(), 3, {9, 9, 0});
  mesh = shuffled(mesh);
  const Domain domain = whole_domain(mesh);
  EXPECT_EQ(domain.mesh_node_count, 45);
  ASSERT_EQ(std::set(domain.mesh_nodes.begin(), domain.mesh_nodes.end()).size(), 42);
  for (Index i = 0; i < 42; ++i) EXPECT_EQ(domain.levels[0].grid.points[i], mesh.points[domain.mesh_nodes[i]]);
}

TEST(Domain, NumbersNeighboursCloseTogetherAndSharesThemEvenlyAmongThreads) {
  const mg::Grid grid = whole_domain(shuffled(generated("box", {79, 79}, CellMix::tri)), 1, 2).levels[0].grid;
  ASSERT_EQ(grid.ranges.size(), 2);
  EXPECT_EQ(grid.ranges[0].begin, 0);
  EXPECT_EQ(grid.ranges[0].end, grid.ranges[1].begin);
  EXPECT_EQ(grid.ranges[1].end, 6400);
  EXPECT_NEAR(grid.ranges[0].end, 3200, 320);
  const auto far_apart = std::count_if(grid.edges.begin(), grid.edges.end(),
                                       [](const mg::Edge& edge) { return std::abs(edge.a - edge.b) > 400; });
  EXPECT_LT(far_apart, grid.edges.size() / 20);
}

class Pieces : public testing::TestWithParam<int> {
 protected:
  /// Calls check(whole, pieces) for a mesh in 2D and one in 3D.
  template <class Check>
  void for_each_split(const Check& check) {
    for (const std::vector<int>& size : {std::vector{64, 64}, {12, 12, 8}}) {
      const Mesh mesh = shuffled(distorted(generated("box", size, CellMix::hybrid), 0.1));
      const Domain whole = whole_domain(mesh, 9);
      const std::vector<Domain> pieces = RanksInTurn(GetParam()).domains_of(mesh, {.levels = 9});
      for (const Domain& piece : pieces) ASSERT_EQ(piece.levels.size(), whole.levels.size());
      ASSERT_TRUE(pieces[0].levels[0].distributed);
      check(whole, pieces);
    }
  }
};

INSTANTIATE_TEST_SUITE_P(Ranks, Pieces, testing::Values(2, 3, 7), testing::PrintToStringParamName());

TEST_P(Pieces, CoverEveryLevelOnceWithClosedControlVolumes) {
  for_each_split([](const Domain& whole, const std::vector<Domain>& pieces) {
    for (std::size_t l = 0; l < whole.levels.size(); ++l) {
      const std::multiset<Point> expected(whole.levels[l].grid.points.begin(), whole.levels[l].grid.points.end());
      std::multiset<Point> owned;
      for (const Domain& piece : pieces) {
        const LevelPiece& level = piece.levels[l];
        EXPECT_EQ(level.total_nodes, expected.size());
        EXPECT_LT(largest_gap(level.grid), 1e-12);
        if (!level.distributed) owned.clear();
        owned.insert(level.grid.points.begin(), level.grid.points.begin() + level.grid.owned());
      }
      EXPECT_TRUE(owned == expected) << "level " << l;
    }
  });
}

TEST_P(Pieces, KeepTheAgglomeratesOfTheWholeMesh) {
  for_each_split([](const Domain& whole, const std::vector<Domain>& pieces) {
    for (std::size_t l = 0; l + 1 < whole.levels.size(); ++l) {
      std::map<Point, Point> parent_of;
      const auto count_strays = [&](const Domain& domain) {
        const LevelPiece& fine = domain.levels[l];
        const mg::Grid& coarse = domain.levels[l + 1].grid;
        int strays = 0;
        for (Index i = 0; i < fine.grid.owned(); ++i) {
          const Point& parent = coarse.points.at(fine.parent.at(i));
          strays += parent_of.emplace(fine.grid.points[i], parent).first->second != parent;
          strays += fine.parent[i] >= coarse.owned();
        }
        return strays;
      };
      EXPECT_EQ(count_strays(whole), 0);
      for (const Domain& piece : pieces) EXPECT_EQ(count_strays(piece), 0);
    }
  });
}

/// The places of the nodes that a piece sends to a rank, or of those that it receives from it.
std::vector<Point> exchanged(const LevelPiece& level, int rank, bool sent) {
  const HaloPlan& plan = level.halo;
  const auto k = std::find(plan.neighbours.begin(), plan.neighbours.end(), rank) - plan.neighbours.begin();
  if (k == count_of(plan.neighbours)) return {};
  const std::vector<Index>& start = sent ? plan.send_start : plan.receive_start;
  std::vector<Point> points;
  for (Index i = start[k]; i < start[k + 1]; ++i) {
    const Index node = sent ? plan.send_nodes[i] : i;
    EXPECT_EQ(node < level.grid.owned(), sent);
    points.push_back(level.grid.points.at(node));
  }
  return points;
}

TEST_P(Pieces, ReceiveEveryGhostInTheOrderThatItIsSent) {
  for_each_split([](const Domain& whole, const std::vector<Domain>& pieces) {
    for (std::size_t l = 0; l < whole.levels.size() && pieces[0].levels[l].distributed; ++l) {
      for (int to = 0; to < count_of(pieces); ++to) {
        const LevelPiece& receiver = pieces[to].levels[l];
        Index known = receiver.grid.owned();
        for (int from = 0; from < count_of(pieces); ++from) {
          const std::vector<Point> received = exchanged(receiver, from, false);
          EXPECT_TRUE(received == exchanged(pieces[from].levels[l], to, true)) << from << " to " << to;
          known += count_of(received);
        }
        EXPECT_EQ(known, receiver.grid.nodes());
      }
    }
  });
}

}  // namespace
}  // namespace fluctus::test

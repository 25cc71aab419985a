#include <set>

#include "levels.hpp"

namespace fluctus::test {
namespace {

constexpr int all_levels = 99;
constexpr std::array cell_mixes{CellMix::quad, CellMix::tri, CellMix::hybrid};

std::vector<Mesh> meshes_to_coarsen() {
  std::vector<Mesh> meshes = boxes_of_all_cells(40, 10);
  for (const CellMix cells : cell_mixes) meshes.push_back(generated("naca0012", {96, 24}, cells));
  return meshes;
}

TEST(Coarsening, GivesClosedControlVolumesThatFillTheDomain) {
  for (const Mesh& mesh : meshes_to_coarsen()) {
    SCOPED_TRACE(mesh.label);
    const Domain domain = whole_domain(mesh, all_levels);
    ASSERT_GE(domain.levels.size(), 2);
    for (std::size_t l = 0; l < domain.levels.size(); ++l) {
      const LevelPiece& level = domain.levels[l];
      EXPECT_LT(largest_gap(level.grid), 1e-11) << "level " << l;
      if (level.parent.empty()) continue;
      const std::vector<double>& coarse = domain.levels[l + 1].grid.volumes;
      std::vector<double> filled(coarse.size());
      for (Index i = 0; i < level.grid.nodes(); ++i) filled.at(level.parent[i]) += level.grid.volumes[i];
      EXPECT_LT(largest_of(coarse.size(), [&](std::size_t c) { return filled[c] / coarse[c] - 1; }), 1e-13);
    }
  }
}

TEST(Coarsening, MakesConnectedAgglomeratesOfAboutTwoNodesEachWay) {
  for (const Mesh& mesh : meshes_to_coarsen()) {
    const Domain domain = whole_domain(mesh, 2);
    const LevelPiece& fine = domain.levels[0];
    const Index agglomerates = domain.levels.at(1).grid.nodes();
    std::vector<Index> lowest = holders_on(domain, 0);  // becomes the lowest node that each reaches inside its own
    for (int pass = 0; pass < 12; ++pass) {
      for (const mg::Edge& e : fine.grid.edges) {
        if (fine.parent[e.a] == fine.parent[e.b]) lowest[e.a] = lowest[e.b] = std::min(lowest[e.a], lowest[e.b]);
      }
    }
    EXPECT_EQ(std::set(lowest.begin(), lowest.end()).size(), agglomerates) << mesh.label;
    EXPECT_NEAR(std::log2(1.0 * fine.grid.nodes() / agglomerates), mesh.dimension, 0.7) << mesh.label;
  }
}

TEST(Coarsening, HalvesUniformQuadsAndHexesEachWay) {
  for (const auto& [dimension, n] : {std::pair{2, 32}, {3, 16}}) {
    const Domain domain = whole_domain(generated("box", std::vector<int>(dimension, n - 1)), 3);
    ASSERT_EQ(domain.levels.size(), 3);
    for (const int level : {1, 2}) {
      const double blocks = std::pow(n >> level, dimension);
      EXPECT_NEAR(static_cast<double>(domain.levels[level].total_nodes), blocks, 0.15 * blocks);
    }
  }
}

TEST(Coarsening, JoinsOnlyThoseBoundariesThatMeetInOneOfItsNodes) {
  for (const std::vector<int>& size : {std::vector{30, 30}, {200, 2}, {10, 10, 10}, {24, 24, 2}}) {
    for (const CellMix cells : cell_mixes) {
      const Domain domain = whole_domain(shuffled(distorted(generated("box", size, cells), 0.15)), all_levels);
      const auto sides_of = [](const mg::Grid& grid) {
        std::vector<unsigned> sides(grid.nodes());
        for (const mg::Facet& facet : grid.facets) sides[facet.node] |= 1U << facet.boundary;
        return sides;
      };
      const std::vector<unsigned> fine = sides_of(domain.levels[0].grid);
      for (int level = 1; level < count_of(domain.levels); ++level) {
        const std::vector<unsigned> coarse = sides_of(domain.levels[level].grid);
        const std::vector<Index> holders = holders_on(domain, level);
        std::set<Index> justified;
        for (std::size_t i = 0; i < fine.size(); ++i) {
          if (fine[i] == coarse[holders[i]]) justified.insert(holders[i]);
        }
        EXPECT_EQ(justified.size(), coarse.size()) << testing::PrintToString(size) << ", level " << level;
      }
    }
  }
}

TEST(Coarsening, KeepsTheCornersAndRidgesInsideOneBoundary) {
  for (const std::vector<int>& size : {std::vector{30, 30}, {10, 10, 10}}) {
    for (const CellMix cells : cell_mixes) {
      Mesh mesh = generated("box", size, cells);
      for (; mesh.boundaries.size() > 1; mesh.boundaries.pop_back()) {
        for (const Face& face : mesh.boundaries.back().faces) mesh.boundaries[0].faces.push_back(face);
      }
      for (const LevelPiece& level : whole_domain(mesh, all_levels).levels) {
        double surface = 0;
        for (const mg::Facet& facet : level.grid.facets) surface += norm(facet.normal);
        EXPECT_NEAR(surface, 2 * mesh.dimension, 1e-12);
      }
    }
  }
}

TEST(Coarsening, NeverReachesRoundATrailingEdge) {
  for (const CellMix cells : cell_mixes) {
    const Domain domain = whole_domain(generated("naca0012", {128, 32}, cells), all_levels);
    const mg::Grid& fine = domain.levels[0].grid;
    for (int level = 1; level < count_of(domain.levels); ++level) {
      const std::vector<Index> holders = holders_on(domain, level);
      std::array<std::set<Index>, 2> on_side;
      for (const mg::Facet& facet : fine.facets) {
        const Point& at = fine.points[facet.node];
        if (norm(at - Point{1, 0, 0}) < 0.5 && std::abs(at[1]) > 1e-9) on_side[at[1] > 0].insert(holders[facet.node]);
      }
      ASSERT_FALSE(on_side[0].empty());
      for (const Index holder : on_side[0]) EXPECT_FALSE(on_side[1].contains(holder)) << "level " << level;
    }
  }
}

TEST(Coarsening, GoesAcrossStretchedCellsOnly) {
  const Domain domain = whole_domain(generated("box", {15, 31}, CellMix::quad, {0, 1, 0, 1e-4}), 2);
  const LevelPiece& fine = domain.levels[0];
  const std::vector<Point>& centres = domain.levels.at(1).grid.points;
  const auto shift_along = [&](std::size_t i) { return centres[fine.parent[i]][0] - fine.grid.points[i][0]; };
  EXPECT_LT(largest_of(fine.parent.size(), shift_along), 1e-12);
}

}  // namespace
}  // namespace fluctus::test

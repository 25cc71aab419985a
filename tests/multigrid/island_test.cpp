#include <gmock/gmock.h>

#include "multigrid/agglomerate.hpp"

namespace fluctus::mg {
namespace {

/// Four strongly coupled nodes, and then one in their middle that none of them chooses.
void add_ring(Grid& grid, double x) {
  const Index first = grid.nodes();
  const std::array<Point, 4> corners{{{-1, -1, 0}, {1, -1, 0}, {1, 1, 0}, {-1, 1, 0}}};
  for (Index k = 0; k < 4; ++k) {
    grid.points.push_back(Point{x, 0, 0} + corners[k]);
    grid.edges.push_back({first + k, first + (k + 1) % 4, corners[(k + 1) % 4] - corners[k]});
  }
  for (Index k = 0; k < 4; ++k) grid.edges.push_back({first + 4, first + k, 0.01 * corners[k]});
  grid.points.push_back({x, 0, 0});
  grid.volumes.insert(grid.volumes.end(), {1, 1, 1, 1, 10});
}

TEST(Agglomeration, LeavesNoIslandInsideAnAgglomerate) {
  Grid grid;
  add_ring(grid, 0);
  add_ring(grid, 10);
  grid.edges.push_back({0, 5, {0.01, 0, 0}});
  EXPECT_THAT(agglomerate(grid).parent, testing::ElementsAre(0, 0, 0, 0, 0, 1, 1, 1, 1, 1));
}

}  // namespace

}  // namespace fluctus::mg

#include "levels.hpp"
#include "mesh/levels/stencils.hpp"

namespace fluctus::test {
namespace {

/// Checks each edge end of a distorted unit box of n cells each way, whose nodes below `structured_rows` have lines.
void expect_lines(int dimension, int n, CellMix cells, int structured_rows) {
  const Mesh mesh = shuffled(distorted(generated("box", std::vector<int>(dimension, n), cells), 0.2));
  const Domain domain = whole_domain(mesh);
  const mg::Grid& grid = domain.levels[0].grid;
  const Buckets<mg::Neighbour> neighbours = mg::neighbours_of(grid);
  const auto place = [&](Index node) {
    const Point scaled = n * grid.points[node];
    return Point{std::round(scaled[0]), std::round(scaled[1]), std::round(scaled[2])};
  };
  const auto is_inside = [&](const Point& at) {
    return std::all_of(at.begin(), at.end(), [&](double x) { return x >= 0 && x <= n; });
  };
  ASSERT_EQ(domain.links.size(), grid.edges.size());
  for (Index k = 0; k < 2 * count_of(grid.edges); ++k) {
    const std::array ends{grid.edges[k / 2].a, grid.edges[k / 2].b};
    const Point here = place(ends[k % 2]);
    const Point step = here - place(ends[1 - k % 2]);
    const bool is_structured = here[1] < structured_rows || step[2] != 0;
    const bool goes_on = is_structured && is_inside(here + step);
    const bool is_linked = domain.links[k / 2][k % 2] >= 0;
    const bool may_follow_a_side = here[0] == 0 || here[0] == n;  // past a single wedge
    ASSERT_TRUE(is_linked == goes_on || (is_linked && may_follow_a_side))
        << testing::PrintToString(std::pair(here, step));
    if (!is_linked) continue;
    const Continuation next = continuation(grid, neighbours, domain.links, k / 2, k % 2);
    ASSERT_EQ(place(next.nodes[0]), here + step);
    ASSERT_TRUE(next.second < 0 || place(next.second) == here + 2.0 * step);
    ASSERT_TRUE(cells != CellMix::quad || (next.second >= 0) == is_inside(here + 2.0 * step));
  }
}

TEST(GridLines, RunThroughQuadsInAnyNodeOrder) { expect_lines(2, 8, CellMix::quad, 9); }
TEST(GridLines, RunThroughHexesInAnyNodeOrder) { expect_lines(3, 4, CellMix::quad, 5); }
TEST(GridLines, EndWhereTrianglesBegin) { expect_lines(2, 8, CellMix::hybrid, 4); }
TEST(GridLines, CrossLayersOfWedges) { expect_lines(3, 4, CellMix::hybrid, 2); }

TEST(GridLines, AreAbsentFromSimplices) {
  EXPECT_TRUE(whole_domain(generated("box", {4, 4}, CellMix::tri)).links.empty());
  EXPECT_TRUE(whole_domain(generated("box", {2, 2, 2}, CellMix::tri)).links.empty());
}

TEST(GridLines, CloseRoundACylinderButNotRoundATrailingEdge) {
  const auto loose_ends = [](const std::string& shape) {
    int count = 0;
    for (const auto& link : whole_domain(shuffled(generated(shape, {64, 16}))).links) {
      count += static_cast<int>(std::count(link.begin(), link.end(), -1));
    }
    return count;
  };
  constexpr int on_wall_and_far_field = 2 * 64;
  EXPECT_EQ(loose_ends("cylinder"), on_wall_and_far_field);
  EXPECT_GE(loose_ends("naca0012"), on_wall_and_far_field + 2);
  EXPECT_LE(loose_ends("naca0012"), on_wall_and_far_field + 8);
}

}  // namespace
}  // namespace fluctus::test

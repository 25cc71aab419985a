#include <gmock/gmock.h>

#include "fluctus/error.hpp"
#include "levels.hpp"
#include "numerics/ranks.hpp"

namespace fluctus::test {
namespace {

/// A box that repeats in its first `directions` directions.
DomainOptions periodic_box(const Mesh& mesh, int directions) {
  DomainOptions options{.levels = 9};
  const std::array<std::array<const char*, 2>, 3> sides{{{"left", "right"}, {"bottom", "top"}, {"back", "front"}}};
  for (int d = 0; d < directions; ++d) {
    Point shift{};
    shift[d] = 1;
    options.seams.push_back(seam_of(mesh, sides[d][0], sides[d][1], Motion::translation(shift)));
  }
  return options;
}

void expect_closed_volumes_and_true_images(const LevelPiece& level) {
  EXPECT_LT(largest_gap(level.grid), 1e-11);
  for (Index k = 0; k < count_of(level.images); ++k) {
    const Image& image = level.images[k];
    ASSERT_TRUE(image.source >= 0 && image.source < level.first_image());
    ASSERT_LT(norm(image.motion.moved(level.grid.points[image.source]) - level.grid.points[level.first_image() + k]),
              1e-12);
  }
}

TEST(PeriodicLevels, HaveClosedControlVolumesThatFillOnePeriod) {
  for (const std::vector<int>& size : {std::vector{30, 24}, {120, 1}, {10, 9, 8}}) {
    for (int directions = 1; directions <= count_of(size); ++directions) {
      SCOPED_TRACE(testing::Message() << testing::PrintToString(size) << " with " << directions << " seams");
      const Mesh mesh = shuffled(distorted(generated("box", size, size[1] > 20 ? CellMix::tri : CellMix::quad), 0.1));
      Communicator alone;
      const Domain domain = make_domain(mesh, periodic_box(mesh, directions), alone);
      EXPECT_EQ(domain.levels[0].total_nodes + count_of(domain.twins), count_of(mesh.points));
      for (const LevelPiece& level : domain.levels) {
        expect_closed_volumes_and_true_images(level);
        EXPECT_NEAR(std::accumulate(level.grid.volumes.begin(), level.grid.volumes.begin() + level.grid.owned(), 0.0),
                    1, 1e-12);
        EXPECT_EQ(level.grid.facets.empty(), directions == mesh.dimension);
      }
    }
  }
}

TEST(PeriodicLevels, GiveEachRankTheSourcesOfItsImages) {
  const Mesh mesh = generated("box", {60, 60}, CellMix::hybrid);
  Index owned = 0;
  for (const Domain& piece : RanksInTurn(3).domains_of(mesh, periodic_box(mesh, 2))) {
    owned += piece.levels[0].grid.owned();
    for (const LevelPiece& level : piece.levels) expect_closed_volumes_and_true_images(level);
  }
  EXPECT_EQ(owned, 60 * 60);
}

TEST(PeriodicLevels, RefuseBoundariesThatDoNotMatchWithThePlace) {
  Mesh mesh = generated("box", {4, 4});
  std::ranges::find(mesh.points, Point{1, 0.5, 0})->at(1) = 0.55;
  Communicator alone;
  EXPECT_THAT([&] { make_domain(mesh, periodic_box(mesh, 1), alone); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("(0, 0.5) has no partner")));
}

}  // namespace
}  // namespace fluctus::test

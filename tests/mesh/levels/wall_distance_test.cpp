#include "mesh/levels/wall_distance.hpp"

#include <gtest/gtest.h>

#include "base/point.hpp"

namespace fluctus {
namespace {

TEST(WallDistance, ReachesTheNearestPlaceOnAFace) {
  Mesh mesh;
  mesh.dimension = 3;
  mesh.points = {{0, 0, 0}, {4, 0, 0}, {4, 4, 0}, {0, 4, 0}, {0, 0, 1}, {4, 0, 1}, {0, 4, 1}};
  mesh.boundaries = {{"floor", {Face{{0, 1, 2, 3}}}}, {"not a wall", {Face{{4, 5, 6, -1}}}}};
  const std::vector<double> distances =
      WallDistance(mesh, std::array{0}, {}).at({{1, 2, 1}, {3, 1, -2}, {2, -3, 4}, {6, 6, 1}, {4, 4, 0}}, 1);
  const std::array exact{1, 2, 5, 3, 0};
  for (std::size_t k = 0; k < exact.size(); ++k) EXPECT_NEAR(distances[k], exact[k], 1e-14) << k;
}

TEST(WallDistance, SeesTheNextBladeOfACascade) {
  Mesh mesh;
  mesh.points = {{0, 0, 0}, {1, 0, 0}};
  mesh.boundaries = {{"blade", {Face{{0, 1, -1, -1}}}}};
  std::array<Seam, 1> seams{};
  seams[0].motion.shift = {0, 1, 0};
  EXPECT_NEAR(WallDistance(mesh, std::array{0}, seams).at({{0.5, 0.9, 0}}, 1)[0], 0.1, 1e-14);
}

}  // namespace
}  // namespace fluctus

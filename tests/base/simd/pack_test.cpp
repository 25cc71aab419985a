#include <gtest/gtest.h>

#include "base/simd/vec.hpp"

namespace fluctus {
namespace {

TEST(Pack, ComputesInEachLaneWhatADoubleDoes) {
  const auto kernel = [](const auto& a, const auto& b) {
    return select(a < b, sqrt(abs(a)), clamp(square(b), 0.25, 2.0)) + max(a, b) - min(a, b);
  };
  Pack a = 0.0;
  Pack b = 0.0;
  for (int lane = 0; lane < lanes<Pack>; ++lane) {
    set_lane(a, lane, 3 * std::sin(1 + 2 * lane));
    set_lane(b, lane, 2 * std::cos(1 + 5 * lane));
  }
  const Pack result = kernel(a, b);
  for (int lane = 0; lane < lanes<Pack>; ++lane) {
    EXPECT_DOUBLE_EQ(lane_of(result, lane), kernel(lane_of(a, lane), lane_of(b, lane)));
  }
}

TEST(Pack, ReductionsSeeEveryLane) {
  for (int lane = 0; lane < lanes<Pack>; ++lane) {
    Pack pack = -2.0;
    EXPECT_FALSE(any(pack > Pack(-1.5)));
    set_lane(pack, lane, -1);
    EXPECT_TRUE(any(pack > Pack(-1.5)));
    EXPECT_EQ(largest_lane(pack), -1);
  }
}

TEST(Normal, SplitsAVectorIntoLengthAndDirection) {
  Normal<double, 3> given{};
  given.set(0, {2, -3, 6});
  for (const auto& normal : {given, Normal<double, 3>::along({2, -3, 6})}) {
    EXPECT_DOUBLE_EQ(normal.length, 7);
    EXPECT_DOUBLE_EQ(normal.unit[1], -3.0 / 7);
    EXPECT_DOUBLE_EQ(normal.vector()[2], 6);
  }
}

TEST(Normal, OfAVanishingVectorStillHasADirection) {
  Normal<double, 2> given{};
  given.set(0, {});
  for (const auto& normal : {given, Normal<double, 2>::along({0, 0})}) {
    EXPECT_DOUBLE_EQ(dot(normal.unit, normal.unit), 1);
    EXPECT_LT(normal.length, 1e-100);
  }
}

}  // namespace
}  // namespace fluctus

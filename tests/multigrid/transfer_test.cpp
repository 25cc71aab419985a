#include <gtest/gtest.h>

#include "model.hpp"

namespace fluctus::test {
namespace {

class TwoLevels : public testing::Test {
 protected:
  /// The sum of one unknown over a level, or its integral.
  static double total(const mg::Level& level, const mg::Vector& values, int unknown, bool by_volume) {
    double sum = 0;
    for (Index i = 0; i < level.grid.nodes(); ++i) {
      sum += values[2 * i + unknown] * (by_volume ? level.grid.volumes[i] : 1);
    }
    return sum;
  }

  ModelLevels model{21, 2};  // odd, so that agglomerates differ in size
  mg::Level& fine = model.levels.at(0);
  mg::Level& coarse = model.levels.at(1);
  mg::Transfer transfer{fine, coarse, model.communicator};
};

TEST_F(TwoLevels, RestrictionKeepsSumsOfResidualsAndIntegralsOfStates) {
  mg::Vector values = random_vector(fine.u.size());
  transfer.sum(values, coarse.r);
  transfer.average(values, coarse.u);
  for (int k = 0; k < 2; ++k) {
    EXPECT_NEAR(total(coarse, coarse.r, k, false), total(fine, values, k, false), 1e-12);
    EXPECT_NEAR(total(coarse, coarse.u, k, true), total(fine, values, k, true), 1e-14);
  }
}

TEST_F(TwoLevels, AConstantGoesDownAndUpUnchanged) {
  for (std::size_t k = 0; k < fine.u.size(); ++k) fine.u[k] = k % 2 == 0 ? 3 : -7;
  transfer.average(fine.u, coarse.u);
  transfer.interpolate(coarse.u, fine.r);
  EXPECT_LT(largest_difference(fine.r, fine.u), 1e-13);
}

TEST_F(TwoLevels, InterpolationMakesNoNewExtremum) {
  mg::Vector steps = random_vector(coarse.u.size());
  for (double& value : steps) value = value > 0 ? 1 : -1;
  transfer.interpolate(steps, fine.r);
  EXPECT_LE(largest_entry(fine.r), 1 + 1e-14);
}

TEST_F(TwoLevels, InterpolationFollowsALinearFieldToWithinAnAgglomerate) {
  for (Index i = 0; i < fine.grid.nodes(); ++i) std::copy_n(fine.grid.points[i].begin(), 2, &fine.u[2 * i]);
  transfer.average(fine.u, coarse.u);
  transfer.interpolate(coarse.u, fine.r);
  EXPECT_LT(largest_difference(fine.r, fine.u), 2.0 / 21);
}

TEST_F(TwoLevels, ResidualSmoothingDampsTheShortestWave) {
  for (std::size_t k = 0; k < fine.r.size(); ++k) fine.r[k] = k / 2 % 2 == 0 ? 1 : -1;
  // The first sweep leaves 1 - 2 * 0.5 of a chequerboard, and the second mixes that with the original.
  fine.smooth(fine.r, {0.5, 0.75});
  const Index centre = fine.grid.nodes() / 2;
  EXPECT_NEAR(fine.r[2 * centre], 0.25, 1e-6);
}

}  // namespace
}  // namespace fluctus::test

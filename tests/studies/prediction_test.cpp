#include "studies/prediction.hpp"

#include <gtest/gtest.h>

namespace fluctus {
namespace {

TEST(Prediction, IsExactForACubicAtUnevenPlaces) {
  const auto cubic = [](double x) { return 1 + 0.1 * x + 0.02 * x * x + 0.003 * x * x * x; };
  Communicator alone;
  Prediction prediction;
  for (const double x : {0.0, 0.2, 0.3, 0.7, 0.8, 1.0}) prediction.add(x, {{"pressure", {cubic(x)}}});
  EXPECT_NEAR(prediction.at(1.3, alone)[0].values[0], cubic(1.3), 1e-12);
}

TEST(Prediction, KeepsThePressurePositiveAndForgetsAtATurn) {
  Communicator alone;
  Prediction prediction;
  prediction.add(0, {{"pressure", {3}}});
  EXPECT_FALSE(prediction.is_ready());
  prediction.add(1, {{"pressure", {1}}});
  EXPECT_GT(prediction.at(2, alone)[0].values[0], 0);
  prediction.add(0, {{"pressure", {1.1}}});
  EXPECT_NEAR(prediction.at(-1, alone)[0].values[0], 1.2, 1e-12);
}

TEST(Prediction, TakesTheDegreeThatSuitsAllRanks) {
  struct BesideAShock : Communicator {
    void sum(double* misses, std::size_t count) override {
      for (std::size_t degree = 1; degree < count; ++degree) misses[degree] += 1;
    }
  } ranks;
  Prediction prediction;
  for (const double x : {0.0, 1.0, 2.0}) prediction.add(x, {{"pressure", {1 + 0.1 * x}}});
  EXPECT_DOUBLE_EQ(prediction.at(3, ranks)[0].values[0], 1.2);
}

}  // namespace
}  // namespace fluctus

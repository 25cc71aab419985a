#include <gtest/gtest.h>

#include "physics/navier_stokes/transport.hpp"
#include "physics/turbulence/spalart_allmaras.hpp"

namespace fluctus {
namespace {

// The model is built so that kappa y solves it exactly, in wall units, from the wall through the log layer.
TEST(SpalartAllmaras, HoldsTheLawOfTheWall) {
  for (const double y : {0.5, 5.0, 12.0, 30.0, 1e3}) {
    const double tilde = sa::kappa * y;
    const double vorticity = 1 / (1 + tilde * sa::fv1(tilde));
    const auto [production, destruction] = sa::sources<double>(1, tilde, vorticity, y);
    EXPECT_NEAR(destruction - production, (1 + sa::cb2) * sa::kappa * sa::kappa / sa::sigma, 1e-12) << y;
  }
}

TEST(SpalartAllmaras, DrawsANegativeValueBackToZero) {
  for (const double tilde : {-1e-3, -2.0, -50.0}) {
    const auto [production, destruction] = sa::sources<double>(1, tilde, 0.3, 10);
    EXPECT_GT(production - destruction, 0);
    EXPECT_GT(sa::diffusivity(1.0, tilde), 0);
    EXPECT_EQ(sa::fv1(tilde), 0);
  }
}

TEST(Transport, FollowsSutherlandsLawForAir) {
  Problem problem;
  problem.flow.mach = 0.5;
  problem.flow.reynolds = 1000;
  problem.flow.temperature = 300;
  problem.reference.length = 2;
  EXPECT_DOUBLE_EQ(Transport(problem).viscosity(1.0), 1e-3);
  EXPECT_NEAR(Transport(problem).viscosity(2.0) / 1e-3, 3.017 / 1.846, 0.003);  // at 600 K and 300 K
}

}  // namespace
}  // namespace fluctus

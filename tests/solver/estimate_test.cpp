#include "multigrid/estimate.hpp"
#include "numerics/random.hpp"
#include "runs.hpp"
#include "solver/system.hpp"

namespace fluctus::test {
namespace {

TEST(ResidualEstimate, HasAnErrorThatFallsWithTheChangeOfTheState) {
  if (!FLUCTUS_SIMD) GTEST_SKIP() << "only the kernels on packs have single precision";
  for (const int dimension : {2, 3}) {
    for (const Mesh& mesh : distorted_boxes(dimension, dimension == 2 ? 9 : 4)) {
      SCOPED_TRACE(mesh.label);
      Communicator alone;
      System system(mesh, gas_problem(mesh, 0.7, 3), cycles_with(), alone);
      mg::Level& level = system.fine();
      Random random(3);
      for (double& value : level.u) value += random.between(-0.01, 0.01);
      const mg::Vector known = level.u;
      level.update_residual();
      const mg::Vector known_residual = level.r;
      mg::ResidualEstimate estimate(level, alone);
      ASSERT_TRUE(estimate.anchor(known));
      for (const double change : {1e-2, 1e-5, 1e-9}) {
        for (std::size_t k = 0; k < known.size(); ++k) level.u[k] = known[k] + change * random.between(-1, 1);
        level.update_residual();
        const mg::Vector exact = level.r;
        estimate.update();
        const double rounding = 1e-7 * largest_entry(known_residual);
        EXPECT_LT(largest_difference(level.r, exact),
                  (change > 1e-3 ? 1e-4 : 0.05) * largest_difference(exact, known_residual) + rounding);
      }
    }
  }
}

TEST(ResidualEstimate, IsDeclinedInVerySlowAndVeryFastFlow) {
  const Mesh mesh = generated("box", {4, 4});
  for (const double mach : {0.01, 6.0}) {
    Communicator alone;
    System system(mesh, gas_problem(mesh, mach), cycles_with(), alone);
    system.measure();
    EXPECT_FALSE(mg::ResidualEstimate(system.fine(), alone).anchor(system.fine().u));
  }
}

}  // namespace

}  // namespace fluctus::test

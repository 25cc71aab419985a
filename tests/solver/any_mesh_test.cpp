#include "mesh/prepare.hpp"
#include "runs.hpp"
#include "solver/slow_error.hpp"
#include "solver/steady.hpp"

namespace fluctus::test {
namespace {

Problem in_free_air(const Mesh& mesh, double mach, double alpha) {
  Problem problem = gas_problem(mesh, mach, alpha);
  problem.flow.vortex = true;
  return problem;
}

/// A bump in a channel, whose cells are as thin at the wall as those of a turbulent boundary layer.
Mesh stretched_channel(CellMix cells) {
  Mesh mesh = generated("box", {96, 48}, cells, {-2, 2, 0, 1});
  for (Point& x : mesh.points) {
    const double height = std::expm1(12 * x[1]) / std::expm1(12);
    x[1] = 2 * height + 0.06 * (1 - height) * std::exp(-6 * x[0] * x[0]);
  }
  prepare_mesh(mesh);
  return mesh;
}

TEST(Cycles, StayFewOnStretchedCells) {
  for (const CellMix cells : {CellMix::quad, CellMix::tri}) {
    const Mesh mesh = stretched_channel(cells);
    for (const double mach : {0.2, 0.72}) {
      Problem problem = gas_problem(mesh, mach);
      boundary(problem, mesh, "bottom").type = BoundaryType::wall;
      EXPECT_LE(converged(mesh, problem).cycles, cells == CellMix::quad ? 15 : 65) << int(cells) << " at Mach " << mach;
    }
  }
}

TEST(Cycles, StayFewOnIrregularTrianglesInAnyOrder) {
  const Mesh mesh = shuffled(distorted(generated("naca0012", {160, 40}, CellMix::tri), 0.2));
  EXPECT_LE(converged(mesh, in_free_air(mesh, 0.8, 1.25)).cycles, 17);
}

TEST(LowSpeed, CostsNoCyclesLiftOrDrag) {
  const Mesh mesh = generated("naca0012", {128, 32});
  const double lift = converged(mesh, in_free_air(mesh, 0.2, 3)).forces.cl * std::sqrt(1 - 0.2 * 0.2);
  for (const double mach : {0.05, 0.001}) {
    const Result result = converged(mesh, in_free_air(mesh, mach, 3));
    EXPECT_LE(result.cycles, 12) << mach;
    EXPECT_NEAR(result.forces.cl, lift, 0.01 * lift) << mach;
    EXPECT_NEAR(result.forces.cd, 0, 4e-4) << mach;
  }
}

// A switch on the free stream would show as a third difference of the size of its jump.
TEST(Forces, AreSmoothInTheMachNumber) {
  const Mesh mesh = small_airfoil();
  for (const char* scheme : {"rd", "jst"}) {
    for (const double middle : {0.68, 1.5}) {
      Method method = cycles_with(scheme);
      method.tolerance = 1e-11;
      const auto drag = [&](int k) {
        return converged(mesh, gas_problem(mesh, middle + 1e-6 * k, 2), method).forces.cd;
      };
      EXPECT_NEAR(drag(3) - 3 * drag(1) + 3 * drag(-1) - drag(-3), 0, 1e-9) << scheme << " at Mach " << middle;
    }
  }
}

TEST(Forces, DoNotDependOnHowTheWallIsCutIntoSets) {
  const Mesh whole = small_airfoil(CellMix::hybrid);
  Mesh cut = whole;
  std::vector<Face>& faces = std::ranges::find(cut.boundaries, "airfoil", &Boundary::name)->faces;
  Boundary rest{"other_wall", {faces.begin() + 21, faces.end()}, 9};
  faces.resize(21);
  cut.boundaries.push_back(std::move(rest));
  const Forces expected = converged(whole, gas_problem(whole, 0.75, 2)).forces;
  const Forces forces = converged(cut, gas_problem(cut, 0.75, 2)).forces;
  EXPECT_NEAR(forces.cl, expected.cl, 1e-9);
  EXPECT_NEAR(forces.cd, expected.cd, 1e-9);
}

TEST(SlowError, FallsAtTheRateOfTheCyclesWithoutAcceleration) {
  const Mesh mesh = generated("naca0012", {96, 24});
  Method method = cycles_with();
  method.multigrid.acceleration = 0;
  method.multigrid.levels = 2;
  Communicator alone;
  Observer nobody;
  System system(mesh, gas_problem(mesh, 0.6, 2), method, alone);
  Progress progress(system, nobody);
  ASSERT_EQ(SteadySolver(system, method).converge({1e-11, true, {}}, progress), Status::converged);
  const std::vector<Step>& history = progress.result.history;
  const double seen = std::pow(history.back().residual_drop / history.at(history.size() - 11).residual_drop, 0.1);

  Cycles cycles(system, method.multigrid);
  const SlowError slow = find_slow_error(system, cycles.multigrid(), cycles.settled_control(), 30);
  EXPECT_NEAR(slow.factor, seen, 0.06);
  EXPECT_NEAR(std::accumulate(slow.share.begin(), slow.share.end(), 0.0), 1, 1e-12);
  EXPECT_LE(system.measure().residual_drop, 1e-11);
}

}  // namespace
}  // namespace fluctus::test

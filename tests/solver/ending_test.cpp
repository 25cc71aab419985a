#include "fluctus/error.hpp"
#include "runs.hpp"

namespace fluctus::test {
namespace {

using testing::Contains;
using testing::ContainsRegex;
using testing::HasSubstr;

constexpr const char* coordinates = "at \\(-?[0-9.e+-]+, -?[0-9.e+-]+\\)";

Result solve_with_explicit_cfl(double cfl, NoteTaker& observer) {
  const Mesh mesh = small_airfoil();
  Method method = cycles_with();
  method.multigrid.smoother = SmootherKind::explicit_;
  method.multigrid.cfl = cfl;
  method.tolerance = 1e-4;
  Communicator alone;
  return FlowSolver(mesh, gas_problem(mesh, 0.8, 1.25), method, alone).solve(observer);
}

TEST(Divergence, IsMendedBySaferSettingsAndReported) {
  NoteTaker observer;
  const Result result = solve_with_explicit_cfl(14, observer);
  EXPECT_TRUE(result.converged()) << result.message;
  EXPECT_THAT(observer.notes, Contains(ContainsRegex(coordinates)));
  expect_physical(result);
  const Mesh mesh = small_airfoil();
  EXPECT_NEAR(result.forces.cl, converged(mesh, gas_problem(mesh, 0.8, 1.25)).forces.cl, 0.02);
}

TEST(Divergence, BeyondRescueEndsWithItsPlaceAndAGoodState) {
  for (const double cfl : {1e2, 1e4, 1e12}) {
    SCOPED_TRACE(cfl);
    NoteTaker observer;
    const Result result = solve_with_explicit_cfl(cfl, observer);
    EXPECT_THAT(observer.notes, Contains(HasSubstr("last good state")));
    expect_physical(result);
    EXPECT_LT(result.residual_drop, 10);
    EXPECT_LT(highest(field(result, "mach")), 3);
    if (result.converged()) continue;
    EXPECT_EQ(result.status, Status::diverged);
    EXPECT_THAT(result.message, ContainsRegex(coordinates));
  }
}

TEST(Ending, ComesAtOnceForAUniformStreamInAnEmptyBox) {
  for (const int dimension : {2, 3}) {
    for (const Mesh& mesh : distorted_boxes(dimension, 6)) {
      for (const char* scheme : {"rd", "jst"}) {
        const Result result = converged(mesh, gas_problem(mesh, 0.7, 15), cycles_with(scheme));
        EXPECT_EQ(result.cycles, 0) << scheme << " on " << mesh.label;
        EXPECT_LT(largest_entry(field(result, "cp")), 1e-13);
      }
    }
  }
}

TEST(Ending, AtTheCycleLimitSaysWhereTheResidualIs) {
  const Mesh mesh = small_airfoil();
  Method method = cycles_with();
  method.max_cycles = 3;
  const Result result = solve(mesh, gas_problem(mesh, 0.8, 1.25), method);
  EXPECT_EQ(result.status, Status::cycle_limit);
  EXPECT_EQ(result.cycles, 3);
  ASSERT_EQ(result.history.size(), 4);
  EXPECT_EQ(result.history.back().residual_drop, result.residual_drop);
  EXPECT_THAT(result.message, ContainsRegex(coordinates));
}

TEST(Ending, OnRequestKeepsTheState) {
  struct Impatient : Observer {
    bool step(const Step& step) override { return step.cycle < 2; }
  };
  const Mesh mesh = small_airfoil();
  const Result result = solve(mesh, gas_problem(mesh, 0.8, 1.25), cycles_with(), Impatient());
  EXPECT_EQ(result.status, Status::interrupted);
  EXPECT_EQ(result.cycles, 2);
  EXPECT_GT(result.forces.cl, 0.1);
  expect_physical(result);
}

TEST(Ending, AtRoundOffIsNotCalledConvergence) {
  const Mesh mesh = small_airfoil();
  Method method = cycles_with();
  method.tolerance = 1e-25;
  const Result result = solve(mesh, gas_problem(mesh, 0.5, 1), method);
  EXPECT_EQ(result.status, Status::stalled);
  EXPECT_THAT(result.message, HasSubstr("round-off"));
}

TEST(Start, FromAnImpossibleStateIsRefused) {
  const Mesh mesh = generated("box", {4, 4});
  Problem problem = gas_problem(mesh, 0.5);
  Communicator alone;
  FlowSolver solver(mesh, problem, cycles_with(), alone);
  std::vector<Field> fields = solver.fields();
  fields.front().values[7] = -1;
  EXPECT_THROW(solver.restart(fields), InputError);
  EXPECT_THROW(solver.restart({}), InputError);
  problem.initial.pressure = formula([](const Point& x) { return 0.9 - x[0]; });
  EXPECT_THROW(solve(mesh, problem, cycles_with()), InputError);
}

}  // namespace
}  // namespace fluctus::test

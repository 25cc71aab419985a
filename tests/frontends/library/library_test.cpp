#include <gmock/gmock.h>

#include "fluctus/fluctus.hpp"
#include "support/files.hpp"
#include "support/input_error.hpp"

namespace fluctus {
namespace {

using ::testing::HasSubstr;

Case small_airfoil() {
  return Case::load("naca0012")
      .set("mesh.size", "48x12")
      .set("flow.mach", 0.5)
      .set("flow.alpha", 2)
      .set("solver.threads", 1);
}

/// Two by two clockwise quads, without any set.
Mesh hand_made_square() {
  Mesh mesh;
  for (const double y : {0, 1, 2}) {
    for (const double x : {0, 1, 2}) mesh.points.push_back({x, y, 0});
  }
  mesh.blocks.push_back({CellType::quad, {0, 3, 4, 1, 1, 4, 5, 2, 3, 6, 7, 4, 4, 7, 8, 5}});
  return mesh;
}

TEST(Library, GivesTheSameAnswerForACaseAndForItsMesh) {
  const Case flow = small_airfoil();
  const Mesh mesh = load_mesh(flow);
  const Result result = solve(flow, mesh);
  EXPECT_TRUE(result.converged());
  EXPECT_GT(result.forces.cl, 0.2);
  EXPECT_EQ(result.forces.cl, solve(flow).forces.cl);
  EXPECT_EQ(field(result, "mach").size(), mesh.points.size());
  EXPECT_THAT(test::input_error_of([&] { field(result, "speed"); }), HasSubstr("density"));
}

TEST(Library, TheCallbackFollowsAndStopsTheSolve) {
  std::vector<int> cycles;
  const Result result = solve(small_airfoil(), [&](const Step& step) {
    cycles.push_back(step.cycle);
    return step.cycle < 2;
  });
  EXPECT_THAT(cycles, ::testing::ElementsAre(0, 1, 2));
  EXPECT_EQ(result.status, Status::interrupted);
}

TEST(Library, SolvesOnAMeshBuiltInMemoryAndWritesARepeatableCase) {
  const test::ScratchFolder folder;
  Case flow;
  flow.set("flow.mach", 0.3).set("solver.threads", 1).set("output.directory", folder.path().string());
  EXPECT_THAT(test::input_error_of([&] { solve(flow, hand_made_square()); }), HasSubstr("unassigned"));
  flow.set("boundaries.unassigned", "farfield");
  const Result result = solve(flow, hand_made_square());
  EXPECT_THAT(field(result, "mach"), ::testing::Each(::testing::DoubleNear(0.3, 1e-12)));
  EXPECT_EQ(field(solve(Case::load(folder / "case.toml")), "mach"), field(result, "mach"));
}

TEST(Library, ASolverGoesOnFromItsLastFlowAndSavesAnyResult) {
  Solver solver(small_airfoil());
  const Result first = solver.solve();
  EXPECT_EQ(first.forces.cl, solve(small_airfoil()).forces.cl);
  const Result near = solver.solve({.alpha = 2.001});
  EXPECT_LT(near.cycles, first.cycles);
  EXPECT_NEAR(solver.solve({.cl = first.forces.cl}).alpha, 2, 1e-4);
  EXPECT_THAT(test::input_error_of([&] { solver.solve({.mach = -1}); }), HasSubstr("flow.mach"));
  EXPECT_EQ(solver.solve({.mach = 0.6, .alpha = 1}).alpha, 1);
  solver.release();
  const test::ScratchFolder folder;
  solver.save(near, folder.path().string());
  EXPECT_NEAR(solve(Case::load(folder / "case.toml")).forces.cl, near.forces.cl, 1e-7);
  EXPECT_EQ(solver.solve().mach, 0.6);
}

TEST(Library, AnOptionIsAFlagOfRun) {
  EXPECT_THAT(Case().option("max-cycles", "7").toml(), HasSubstr("max_cycles = 7"));
  EXPECT_THAT(Case().option("cl", "0.5").option("alpha", "1").toml(), testing::Not(HasSubstr("target_cl")));
  EXPECT_THAT(test::input_error_of([] { Case().option("speed", "1"); }), HasSubstr("mach"));
}

TEST(Library, CopiesOfACaseAreIndependentAndBadKeysAreRefused) {
  const Case original = small_airfoil();
  Case copy = original;
  copy.set("flow.mach", 0.6);
  EXPECT_THAT(original.toml(), HasSubstr("mach = 0.5"));
  EXPECT_THAT(test::input_error_of([&] { copy.set("flow.mahc", 1); }), HasSubstr("flow.mach?"));
  EXPECT_THAT(test::input_error_of([] { load_mesh(Case()); }), HasSubstr("names no mesh"));
}

}  // namespace
}  // namespace fluctus

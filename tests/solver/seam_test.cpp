#include <numbers>

#include "mesh/face_shares.hpp"
#include "mesh/prepare.hpp"
#include "runs.hpp"

namespace fluctus::test {
namespace {

constexpr double sector = std::numbers::pi / 3;

Mesh ring_of(int sectors, const std::vector<int>& size, CellMix cells) {
  Mesh mesh = generated("box", size, cells, {2, 3, 0, sectors * sector});
  for (Point& x : mesh.points) x = {x[0] * std::cos(x[1]), x[0] * std::sin(x[1]), 0};
  prepare_mesh(mesh);
  return mesh;
}

Problem swirling(const Mesh& mesh, int sectors, double inward) {
  Problem problem = gas_problem(mesh, 0.4);
  problem.initial.velocity = {formula([=](const Point& x) { return (-inward * x[0] - 0.3 * x[1]) / norm(x); }),
                              formula([=](const Point& x) { return (-inward * x[1] + 0.3 * x[0]) / norm(x); })};
  for (BoundaryCondition& side : problem.boundaries) side.state = problem.initial;
  problem.seams = {seam_of(mesh, "bottom", "top", Motion::rotation(sectors * sector, {0, 0, 1}, {}))};
  return problem;
}

/// Some sectors of a ring, through which gas swirls inward with a pattern that repeats in each.
Result swirl(int sectors, const Method& method, Mesh& mesh) {
  mesh = ring_of(sectors, {24, 20 * sectors}, CellMix::tri);
  Problem problem = swirling(mesh, sectors, 0.2);
  boundary(problem, mesh, "right").state.density =
      formula([](const Point& x) { return 1 + 0.2 * std::sin(6 * std::atan2(x[1], x[0])); });
  return converged(mesh, problem, method);
}

// With two sectors, the nodes that lie on the seam of one are ordinary nodes.
TEST(Seam, UnderARotationLeavesNoTraceInTheFlow) {
  for (const char* scheme : {"rd", "jst"}) {
    SCOPED_TRACE(scheme);
    Mesh one;
    Mesh two;
    const Result narrow = swirl(1, cycles_with(scheme), one);
    const Result wide = swirl(2, cycles_with(scheme), two);
    const auto in_first = [](const Point& x) { return std::atan2(x[1], x[0]) < sector + 1e-9; };
    for (const char* name : {"density", "velocity_x", "velocity_y"})
      EXPECT_LT(largest_difference(field(narrow, name), values_where(two, field(wide, name), in_first)), 1e-6) << name;
    EXPECT_GT(narrow.levels.size(), 1);
    EXPECT_LE(narrow.cycles, 25);
  }
}

TEST(Seam, LeavesTheForcesEqualToTheIntegralsOfCpAndCf) {
  const Mesh mesh = ring_of(1, {8, 12}, CellMix::quad);
  Problem problem = swirling(mesh, 1, 0);
  problem.flow.reynolds = 20;
  boundary(problem, mesh, "left").type = BoundaryType::wall;
  boundary(problem, mesh, "left").state = {};
  boundary(problem, mesh, "right").type = BoundaryType::inlet;
  boundary(problem, mesh, "right").state.pressure =
      formula([](const Point& x) { return 0.7 + 0.1 * std::sin(6 * std::atan2(x[1], x[0])); });
  const Result result = converged(mesh, problem);
  Point force{};
  for (const SurfaceShare& share : surface_shares(mesh, false)) {
    const auto at = [&](const char* name) { return field(result, name)[share.node]; };
    if (problem.is_no_slip(share.boundary))
      force += at("cp") * share.normal + share.area * Point{at("cf_x"), at("cf_y"), 0};
  }
  EXPECT_NEAR(result.forces.cd, force[0], 1e-12);
  EXPECT_NEAR(result.forces.cl, force[1], 1e-12);
}

TEST(Seam, IsCrossedByNewtonsMethodWithEveryPreconditioner) {
  Mesh mesh;
  const Result by_cycles = swirl(1, cycles_with(), mesh);
  for (const Preconditioner kind : {Preconditioner::multigrid, Preconditioner::ilu, Preconditioner::muelu}) {
    Method method = cycles_with();
    method.solver = SolverMethod::newton;
    method.newton.preconditioner = kind;
    const Result result = swirl(1, method, mesh);
    EXPECT_GT(result.newton_steps, 0);
    EXPECT_LT(largest_difference(field(result, "mach"), field(by_cycles, "mach")), 1e-6);
  }
}

TEST(Seam, UnderATranslationLetsAWaveLeaveAndComeBack) {
  const Function exact = [](const Point& x) { return std::sin(2 * std::numbers::pi * (x[1] - 0.7 * x[0])); };
  const auto error = [&](int n) {
    const Mesh mesh = distorted(generated("box", {n, n}), 0.1);
    Problem problem = model_problem(mesh, "advection", exact);
    problem.flow.velocity = {constant(1), constant(0.7)};
    boundary(problem, mesh, "bottom").state.u = {constant(0)};
    problem.seams = {seam_of(mesh, "bottom", "top", Motion::translation({0, 1, 0}))};
    return mean_error(mesh, field(converged(mesh, problem), "u"), exact);
  };
  EXPECT_GT(std::log2(error(24) / error(48)), 1.8);
}

}  // namespace
}  // namespace fluctus::test

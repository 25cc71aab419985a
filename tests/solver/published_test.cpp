#include "runs.hpp"

namespace fluctus::test {
namespace {

Method as_published(const std::string& scheme, double tolerance = 1e-8) {
  Method method = cycles_with(scheme);
  method.scheme.background = 0;
  method.tolerance = tolerance;
  return method;
}

TEST(AsPublished, MonotoneSchemesKeepTheBoundsOfTheirDataAndTheBackgroundDoesNot) {
  const Mesh mesh = distorted(generated("box", {32, 32}, CellMix::tri), 0.15);
  const Problem problem =
      model_problem(mesh, "burgers", [](const Point& x) { return std::clamp(1.5 - 2 * x[0], -0.5, 1.5); });
  const auto overshoot = [&](const Method& method) {
    const std::vector<double> u = field(converged(mesh, problem, method), "u");
    return std::max(highest(u) - 1.5, -0.5 - lowest(u));
  };
  for (const char* scheme : {"n", "lxf", "n-psi"}) EXPECT_LT(overshoot(as_published(scheme)), 1e-6) << scheme;
  EXPECT_GT(overshoot(cycles_with("n-psi-d")), 1e-4);
}

TEST(AsPublished, DataDoNotEnterWhereTheFlowLeavesAlmostAlongTheBoundary) {
  const Mesh mesh = generated("box", {16, 16}, CellMix::tri);
  Problem problem = model_problem(mesh, "advection", [](const Point&) { return 1; });
  problem.flow.velocity = {constant(1), constant(0.005)};
  boundary(problem, mesh, "top").state.u = {formula([](const Point& x) { return x[0] > 0 ? 0 : 1; })};
  EXPECT_NEAR(lowest(field(converged(mesh, problem, as_published("lda")), "u")), 1, 1e-6);
}

TEST(AsPublished, LinearisedCellsLoseNoMassAtCurvedWalls) {
  Mesh mesh = generated("box", {48, 16}, CellMix::tri, {-2, 2, 0, 1});
  for (Point& x : mesh.points) x[1] += 0.15 * (1 - x[1]) * std::exp(-4 * x[0] * x[0]);
  Problem problem = gas_problem(mesh, 0.4);
  for (const char* side : {"bottom", "top"}) boundary(problem, mesh, side).type = BoundaryType::wall;
  boundary(problem, mesh, "left").type = BoundaryType::inlet;
  boundary(problem, mesh, "right").type = BoundaryType::outlet;
  const std::vector<MassFlow> flows = converged(mesh, problem, as_published("n")).mass_flows;
  EXPECT_NEAR(flows.at(0).outflow + flows.at(1).outflow, 0, 1e-7);
}

TEST(AsPublished, TheDTermMakesLimitedSchemesConverge) {
  const Mesh mesh = generated("box", {41, 41}, CellMix::tri);
  Problem problem = gas_problem(mesh, 2.4);
  BoundaryCondition& inlet = boundary(problem, mesh, "left");
  inlet.type = BoundaryType::inlet;
  inlet.state.density = formula([](const Point& x) { return x[1] > 0.5 ? 0.5 : 1; });
  inlet.state.pressure = formula([](const Point& x) { return (x[1] > 0.5 ? 0.25 : 1) / 1.4; });
  for (const char* side : {"right", "top", "bottom"}) boundary(problem, mesh, side).type = BoundaryType::outlet;
  for (const char* scheme : {"n-psi-d", "lxf-psi-d"})
    EXPECT_LT(converged(mesh, problem, as_published(scheme, 1e-6)).cycles, 60) << scheme;
  Method without = as_published("lxf-psi", 1e-6);
  without.max_cycles = 60;
  EXPECT_GT(solve(mesh, problem, without).residual_drop, 1e-5);
}

}  // namespace
}  // namespace fluctus::test

#include "mesh/generators/generate.hpp"
#include "mesh/prepare.hpp"
#include "runs.hpp"

namespace fluctus::test {
namespace {

Mesh mesh_with_layer(const std::string& shape, const std::vector<int>& size, double reynolds, Turbulence turbulence,
                     CellMix cells = CellMix::quad) {
  MeshSpec spec;
  spec.shape = shape;
  spec.size = size;
  spec.cells = cells;
  spec.layer = {reynolds, turbulence != Turbulence::none};
  std::vector<std::string> notes;
  return generate_mesh(spec, notes);
}

Problem viscous_problem(const Mesh& mesh, double mach, double reynolds, Turbulence turbulence) {
  Problem problem = gas_problem(mesh, mach);
  problem.flow.reynolds = reynolds;
  problem.flow.turbulence = turbulence;
  return problem;
}

/// A field at the node of the plate that is nearest to x = 1, and that x.
std::pair<double, double> on_plate(const Mesh& mesh, const Result& result, const std::string& name) {
  const auto node = std::ranges::min_element(mesh.points, {}, [](const Point& p) { return norm(p - Point{1, 0, 0}); });
  return {field(result, name)[node - mesh.points.begin()], (*node)[0]};
}

TEST(LaminarPlate, HasBlasiusFrictionWithEitherFamilyOfSchemesAndOnAnyCells) {
  for (const auto& [scheme, cells] : {std::pair{"rd", CellMix::quad}, {"rd", CellMix::tri}, {"jstr", CellMix::quad}}) {
    const Mesh mesh = mesh_with_layer("plate", {68, 64}, 1e6, Turbulence::none, cells);
    const Result result = converged(mesh, viscous_problem(mesh, 0.2, 1e6, Turbulence::none), cycles_with(scheme));
    const auto [friction, x] = on_plate(mesh, result, "cf_x");
    EXPECT_NEAR(friction * std::sqrt(1e6 * x), 0.664, 0.013) << scheme;
  }
}

TEST(LaminarPlate, RecoversTheRootOfThePrandtlNumber) {
  const Mesh mesh = mesh_with_layer("plate", {68, 64}, 1e6, Turbulence::none);
  const Result result = converged(mesh, viscous_problem(mesh, 2, 1e6, Turbulence::none));
  EXPECT_NEAR((on_plate(mesh, result, "temperature").first - 1) / 0.8, std::sqrt(0.72), 0.01);
}

TEST(LaminarPlate, LosesHeatAsPohlhausenFound) {
  const Mesh mesh = mesh_with_layer("plate", {68, 64}, 1e6, Turbulence::none);
  Problem problem = viscous_problem(mesh, 0.05, 1e6, Turbulence::none);
  boundary(problem, mesh, "wall").state.temperature = constant(1.05);
  const Result result = converged(mesh, problem);
  EXPECT_NEAR(on_plate(mesh, result, "temperature").first, 1.05, 1e-4);
  const auto [heat, x] = on_plate(mesh, result, "heat_flux");
  const double stanton = -heat / (0.05 * 0.05 / 0.4);
  EXPECT_NEAR(stanton * std::sqrt(1e6 * x), 0.2956 / 0.72, 0.012);
}

TEST(LaminarPipe, HasPoiseuillesProfileAndFriction) {
  const Mesh mesh = generated("box", {64, 24}, CellMix::quad, {0, 12, 0, 0.5});
  Problem problem = viscous_problem(mesh, 0.02, 40, Turbulence::none);
  problem.flow.axisymmetric = true;
  boundary(problem, mesh, "right").type = BoundaryType::outlet;
  boundary(problem, mesh, "bottom").type = BoundaryType::symmetry;
  boundary(problem, mesh, "top").type = BoundaryType::wall;
  const Result result = converged(mesh, problem);
  const auto at = [&](const std::string& name, double x, double y) {
    return values_where(mesh, field(result, name), [&](const Point& p) { return norm(p - Point{x, y, 0}) < 1e-9; })[0];
  };
  const double peak = at("velocity_x", 7.5, 0) / 0.02;
  EXPECT_NEAR(at("velocity_x", 7.5, 0.25) / 0.02, 0.75 * peak, 0.003 * peak);
  EXPECT_NEAR((at("cp", 6, 0) - at("cp", 9, 0)) / 3, 32 * peak / 40, 0.01 * peak);
  EXPECT_NEAR(at("cf_x", 7.5, 0.5), 8 * peak / 40, 0.001 * peak);
}

TEST(TurbulentPlate, HasTheFrictionOfNasasSolversIn2DAnd3D) {
  const Mesh flat = mesh_with_layer("plate", {68, 48}, 5e6, Turbulence::sa);
  for (const Mesh& mesh : {flat, extruded(flat, 2, 0.1)}) {
    const Result result = converged(mesh, viscous_problem(mesh, 0.2, 5e6, Turbulence::sa));
    const auto [friction, x] = on_plate(mesh, result, "cf_x");
    EXPECT_NEAR(friction * std::pow(x / 0.97, 0.15), 0.002705, 4e-5) << mesh.dimension;
    EXPECT_LT(result.cycles, 30);
  }
}

TEST(TurbulentAirfoil, ConvergesOnCoarseCurvedCellsOfAnyThinness) {
  for (const double reynolds : {1e5, 1e7, 1e8}) {
    const Mesh mesh = mesh_with_layer("naca0012", {64, 40}, reynolds, Turbulence::sa);
    Problem problem = viscous_problem(mesh, 0.2, reynolds, Turbulence::sa);
    problem.flow.alpha = 8;
    EXPECT_LT(converged(mesh, problem).cycles, 60) << reynolds;
  }
}

}  // namespace
}  // namespace fluctus::test

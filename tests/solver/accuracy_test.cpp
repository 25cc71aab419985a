#include <map>

#include "runs.hpp"

namespace fluctus::test {
namespace {

double rotation_order(const std::string& scheme, CellMix cells) {
  const Function exact = [](const Point& x) { return std::sin(2 * dot(x, x)); };
  const auto error = [&](int n) {
    const Mesh mesh = distorted(generated("box", {n, n}, cells), 0.1);
    Method method = cycles_with(scheme);
    method.tolerance = 1e-7;
    return mean_error(mesh, field(converged(mesh, model_problem(mesh, "advection", exact), method), "u"), exact);
  };
  return std::log2(error(24) / error(48));
}

TEST(Rotation, HasEachSchemesOrderOfAccuracy) {
  for (const CellMix cells : {CellMix::tri, CellMix::quad}) {
    SCOPED_TRACE(cells == CellMix::tri ? "triangles" : "quads");
    for (const char* scheme : {"rd", "lda", "lw", "lxf-psi-d"}) EXPECT_GT(rotation_order(scheme, cells), 1.7) << scheme;
    for (const char* scheme : {"n", "lxf"}) EXPECT_NEAR(rotation_order(scheme, cells), 0.9, 0.3) << scheme;
  }
}

double vortex_density(const Point& x) { return std::pow(1 + 0.2 * 2.25 * 2.25 * (1 - 1 / dot(x, x)), 2.5); }

double vortex_error(int across, CellMix cells) {
  const Mesh mesh = generated("supersonic_vortex", {4 * across, across}, cells);
  Problem problem = gas_problem(mesh, 2.25);
  problem.initial.velocity = {formula([](const Point& x) { return 2.25 * x[1] / dot(x, x); }),
                              formula([](const Point& x) { return -2.25 * x[0] / dot(x, x); })};
  boundary(problem, mesh, "inlet").state = {
      formula(vortex_density),
      problem.initial.velocity,
      formula([](const Point& x) { return std::pow(vortex_density(x), 1.4) / 1.4; }),
      {}};
  return mean_error(mesh, field(converged(mesh, problem), "density"), vortex_density);
}

TEST(SupersonicVortex, IsOfSecondOrderBetweenCurvedWalls) {
  for (const CellMix cells : {CellMix::quad, CellMix::tri, CellMix::hybrid}) {
    const double fine = vortex_error(32, cells);
    EXPECT_LT(fine, 1.5e-3);
    EXPECT_GT(std::log2(vortex_error(16, cells) / fine), 1.7) << "cells " << int(cells);
  }
}

TEST(Cylinder, HasAlmostNoDragOrEntropyInSubsonicFlow) {
  const Mesh mesh = generated("cylinder", {96, 48});
  const Result result = converged(mesh, gas_problem(mesh, 0.35));
  EXPECT_NEAR(result.forces.cl, 0, 1e-3);
  EXPECT_NEAR(result.forces.cd, 0, 0.01);
  EXPECT_NEAR(highest(field(result, "mach")), 0.81, 0.02);
  EXPECT_LT(largest_entry(field(result, "entropy")), 5e-3);
}

// Vassberg and Jameson 2010 give 0.180 in the limit, for a chord that is 0.9% longer than the reference length.
TEST(Airfoil, HasTheKnownSubsonicLiftOnEveryKindOfCell) {
  for (const CellMix cells : {CellMix::quad, CellMix::tri, CellMix::hybrid}) {
    const Mesh mesh = generated("naca0012", {128, 32}, cells);
    Problem problem = gas_problem(mesh, 0.5, 1.25);
    problem.flow.vortex = true;
    const Forces forces = converged(mesh, problem).forces;
    EXPECT_NEAR(forces.cl, 0.179, 0.008);
    EXPECT_NEAR(forces.cd, 0, 1.5e-3);
    EXPECT_NEAR(forces.cm, 0, 5e-3);
  }
}

TEST(Airfoil, ExtrudedBetweenSymmetryPlanesHasThePlaneFlow) {
  const Mesh flat = small_airfoil();
  const Mesh solid = extruded(flat, 3, 2);
  Problem problem = gas_problem(solid, 0.75, 2);
  problem.reference.area = 2;
  for (const char* scheme : {"rd", "jst"}) {
    SCOPED_TRACE(scheme);
    const Forces plane = converged(flat, gas_problem(flat, 0.75, 2), cycles_with(scheme)).forces;
    const Result result = converged(solid, problem, cycles_with(scheme));
    // Edges carry the same fluxes as in the plane. A cell's upwind matrices also see its thickness, so RD agrees only
    // to within the discretisation error.
    const double slack = std::string(scheme) == "rd" ? 1e-2 : 1e-5;
    EXPECT_NEAR(result.forces.cl, plane.cl, slack);
    EXPECT_NEAR(result.forces.cd, plane.cd, slack / 10);
    EXPECT_NEAR(result.forces.cm, plane.cm, slack / 10);
    EXPECT_LT(largest_entry(field(result, "velocity_z")), 1e-6);
  }
}

/// A channel from x = -2 to 2 whose walls at y = -1 and 1 close in by a tenth, or its upper half.
Mesh channel(bool halved) {
  Mesh mesh = generated("box", {64, halved ? 16 : 32}, CellMix::quad, {-2, 2, halved ? 0.0 : -1.0, 1});
  for (Point& point : mesh.points) point[1] *= 1 - 0.1 * std::exp(-4 * point[0] * point[0]);
  const std::map<std::string, std::string> names{
      {"left", "inlet"}, {"right", "outlet"}, {"top", "wall"}, {"bottom", halved ? "symmetry" : "lower_wall"}};
  for (Boundary& set : mesh.boundaries) set.name = names.at(set.name);
  return mesh;
}

Result channel_flow(const Mesh& mesh, const std::string& scheme) {
  Problem problem = gas_problem(mesh, 0.4);
  boundary(problem, mesh, "inlet").total_pressure = constant(0.9);
  boundary(problem, mesh, "inlet").total_temperature = constant(1.1);
  boundary(problem, mesh, "outlet").state.pressure = constant(0.9 / std::pow(1.05, 3.5));  // Mach 0.5
  Method method = cycles_with(scheme);
  method.tolerance = 1e-10;
  return converged(mesh, problem, method);
}

TEST(Channel, PassesTheMassThatItsTotalsAndBackPressureAllow) {
  const double temperature = 1.1 / 1.05;
  const double density = 1.4 * 0.9 / std::pow(1.05, 3.5) / temperature;
  const double exact = 2 * density * 0.5 * std::sqrt(temperature);
  for (const char* scheme : {"rd", "jst"}) {
    const std::vector<MassFlow> flows = channel_flow(channel(false), scheme).mass_flows;
    ASSERT_EQ(flows.size(), 2);
    EXPECT_NEAR(flows[0].outflow + flows[1].outflow, 0, 1e-8) << scheme;
    EXPECT_NEAR(flows[flows[0].boundary == "outlet" ? 0 : 1].outflow, exact, 2e-3 * exact) << scheme;
  }
}

TEST(Channel, HalvedByASymmetryPlaneHasTheFlowOfTheWhole) {
  const Mesh half = channel(true);
  const Mesh whole = channel(false);
  for (const char* scheme : {"rd", "jst"}) {
    const Result result = channel_flow(half, scheme);
    const std::vector<double> upper =
        values_where(whole, field(channel_flow(whole, scheme), "mach"), [](const Point& x) { return x[1] > -1e-9; });
    EXPECT_LT(largest_difference(field(result, "mach"), upper), 1e-3) << scheme;
    const auto on_plane = [](const Point& x) { return x[1] == 0; };
    EXPECT_LT(largest_entry(values_where(half, field(result, "velocity_y"), on_plane)), 1e-14) << scheme;
  }
}

}  // namespace
}  // namespace fluctus::test

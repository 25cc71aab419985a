#include <numbers>

#include "runs.hpp"

namespace fluctus::test {
namespace {

/// A fan that focuses at (0.75, 0.5) into a shock.
double burgers_solution(const Point& x) {
  if (x[1] >= 0.5) return x[0] < 0.5 + 0.5 * x[1] ? 1.5 : -0.5;
  return std::clamp((x[0] - 0.75) / (x[1] - 0.5), -0.5, 1.5);
}

TEST(Burgers, FocusesAFanIntoAShockAtTheRightPlace) {
  const Mesh mesh = distorted(generated("box", {40, 40}, CellMix::tri), 0.15);
  for (const char* scheme : {"rd", "n-psi-d", "slip"}) {
    SCOPED_TRACE(scheme);
    Method method = cycles_with(scheme);
    method.tolerance = 1e-6;
    const std::vector<double> u = field(converged(mesh, model_problem(mesh, "burgers", burgers_solution), method), "u");
    EXPECT_LT(mean_error(mesh, u, burgers_solution), 0.02);
    EXPECT_LT(highest(u), 1.7);
    EXPECT_GT(lowest(u), -0.7);
  }
}

// Mach 2 turned through 10 degrees: the shock stands at 39.31 degrees to the stream and raises the pressure 1.7066
// times.
TEST(ObliqueShock, HasTheExactAngleAndJumpWithinAFewCells) {
  constexpr int cells_per_unit = 40;
  constexpr double jump = 1.7066;
  const double angle = 29.31 * std::numbers::pi / 180;
  const auto cells_behind = [&](const Point& x) {
    return cells_per_unit * (x[0] * std::sin(angle) - x[1] * std::cos(angle));
  };
  for (const CellMix cells : {CellMix::quad, CellMix::tri}) {
    SCOPED_TRACE(cells == CellMix::tri ? "triangles" : "quads");
    const Mesh mesh = distorted(generated("box", {cells_per_unit, cells_per_unit}, cells), 0.1);
    Problem problem = gas_problem(mesh, 2, -10);
    boundary(problem, mesh, "bottom").type = BoundaryType::wall;
    std::vector<double> ratio = field(converged(mesh, problem), "pressure");
    for (double& pressure : ratio) pressure *= 1.4;
    const auto on_side = [&](double side, double distance) {
      return values_where(mesh, ratio, [&](const Point& x) { return x[0] > 0.4 && side * cells_behind(x) > distance; });
    };
    EXPECT_THAT(on_side(-1, 3), testing::Each(testing::DoubleNear(1, 0.03)));
    EXPECT_THAT(on_side(1, 3), testing::Each(testing::DoubleNear(jump, 0.03)));
    EXPECT_THAT(on_side(1, 7), testing::Each(testing::DoubleNear(jump, 0.01)));
    EXPECT_LT(highest(on_side(1, 0)), jump + 0.1 * (jump - 1));
    EXPECT_GT(lowest(on_side(-1, 0)), 1 - 0.1 * (jump - 1));
  }
}

/// Cuts every quad along the same diagonal.
Mesh with_one_way_diagonals(Mesh mesh) {
  const std::vector<Index> quads = mesh.blocks.at(0).nodes;
  mesh.blocks = {{CellType::tri, {}}};
  for (std::size_t first = 0; first < quads.size(); first += 4) {
    for (const int corner : {0, 1, 2, 0, 2, 3}) mesh.blocks[0].nodes.push_back(quads[first + corner]);
  }
  return mesh;
}

TEST(BowShock, AtMachEightGivesThePitotPressureWithNoCarbuncle) {
  const Mesh quads = generated("bluff_body", {64, 40}, CellMix::quad);
  const std::array meshes{quads, generated("bluff_body", {64, 40}, CellMix::tri), with_one_way_diagonals(quads)};
  for (const Mesh& mesh : meshes) {
    SCOPED_TRACE(&mesh - meshes.data());
    Method method = cycles_with();
    method.tolerance = 1e-6;
    const Result result = converged(mesh, gas_problem(mesh, 8), method);
    expect_physical(result);
    const std::vector<double> on_wall =
        values_where(mesh, field(result, "cp"), [](const Point& x) { return norm(x) < 0.5 + 1e-9; });
    const auto nose = on_wall.begin() + 32;
    EXPECT_NEAR(*nose, 1.8274, 0.02 * 1.8274);
    EXPECT_TRUE(std::is_sorted(on_wall.begin(), nose + 1) && std::is_sorted(nose, on_wall.end(), std::greater()));
    EXPECT_NEAR(result.forces.cl, 0, &mesh == &meshes.back() ? 5e-3 : 1e-3);
  }
}

/// The density in Sod's tube at time 0.2.
double sod_density(const Point& point) {
  const double speed = (point[0] - 0.5) / 0.2;
  if (speed > 0.92745) return speed > 1.75216 ? 0.125 : 0.26557;
  return std::clamp(std::pow((5 - speed / std::sqrt(1.4)) / 6, 5), 0.42632, 1.0);
}

TEST(ShockTube, FollowsSodsSolutionAndKeepsItsMass) {
  const Mesh mesh = generated("box", {159, 2}, CellMix::quad, {0, 1, 0, 0.0125});
  Problem problem = gas_problem(mesh, 0);
  for (BoundaryCondition& side : problem.boundaries) side.type = BoundaryType::symmetry;
  problem.initial.density = formula([](const Point& x) { return x[0] < 0.5 ? 1 : 0.125; });
  problem.initial.pressure = formula([](const Point& x) { return x[0] < 0.5 ? 1 : 0.1; });
  for (const char* scheme : {"slip4", "slip", "rd"}) {
    SCOPED_TRACE(scheme);
    Method method = cycles_with(scheme);
    method.end_time = 0.2;
    const Result result = converged(mesh, problem, method);
    const std::vector<double>& density = field(result, "density");
    EXPECT_EQ(result.time, 0.2);
    // With its masses lumped at the nodes, RD is of first order in time-dependent flow.
    EXPECT_LT(mean_error(mesh, density, sod_density), std::string(scheme) == "rd" ? 0.02 : 0.007);
    EXPECT_NEAR(mean_error(mesh, density, [](const Point&) { return 0; }), 0.5625, 1e-7);
    const auto between_fan_and_shock = [](const Point& x) { return x[0] > 0.55 && x[0] < 0.8; };
    EXPECT_THAT(values_where(mesh, field(result, "pressure"), between_fan_and_shock),
                testing::Each(testing::DoubleNear(0.30313, 0.005)));
  }
}

// Outside the unit circle each side sees only a one-dimensional Riemann problem, whose waves move at speeds -1 and 1.
TEST(CauchyRiemann, HasPlaneWavesWhereItIsHyperbolic) {
  const auto exact = [](const Point& at) -> std::array<double, 2> {
    const auto [x, y, z] = at;
    if (y > std::abs(x)) return {x < 1 ? -1.0 : 1, x < -1 ? -1.0 : 1};
    if (-y > std::abs(x)) return {x < 1 ? 1.0 : -1, x < -1 ? 2.0 : -1};
    if (x > 0) return {y < 1 ? -1.0 : 1, y < 1 ? -1.0 : 1};
    return {y < -1 ? 1 : (y < 1 ? 1.5 : -1), y < -1 ? 2 : (y < 1 ? 1.5 : -1)};
  };
  const Mesh mesh = generated("box", {50, 50}, CellMix::tri, {-2, 2, -2, 2});
  Problem problem = model_problem(mesh, "cauchy_riemann", [&](const Point& x) { return exact(x)[0]; });
  for (BoundaryCondition& side : problem.boundaries) side.state.u[1].at = [&](const Point& x) { return exact(x)[1]; };
  const Result result = converged(mesh, problem);
  const auto is_clear_of_waves = [](const Point& x) {
    return norm(x) > 1.4 && std::abs(std::abs(x[0]) - 1) > 0.35 && std::abs(std::abs(x[1]) - 1) > 0.35;
  };
  for (const int k : {0, 1}) {
    std::vector<double> error = field(result, k == 0 ? "u" : "v");
    for (std::size_t i = 0; i < error.size(); ++i) error[i] -= exact(mesh.points[i])[k];
    EXPECT_LT(largest_entry(values_where(mesh, error, is_clear_of_waves)), 0.05);
  }
}

}  // namespace
}  // namespace fluctus::test

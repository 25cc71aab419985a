#include <fmt/core.h>

#include "mesh/prepare.hpp"
#include "runs.hpp"
#include "solver/fields.hpp"
#include "solver/steady.hpp"

// A smooth flow is made a solution of the Navier-Stokes equations by a source. That is found by differencing the
// fluxes, which are written out here a second time.
namespace fluctus::test {
namespace {

using Fluxes = std::array<double, 4>;

constexpr double made_mach = 0.5;
constexpr double made_reynolds = 50;

/// Density, velocity and temperature, over a no-slip wall at y = 0.
Fluxes made_state(const Point& p) {
  const double x = p[0];
  const double y = p[1];
  return {1 + 0.1 * std::sin(2 * x + y), 0.5 * std::tanh(4 * y) * (1 + 0.2 * std::sin(3 * x)),
          0.2 * y * y * std::cos(2 * x), 1.1 + 0.1 * std::cos(2 * x - 3 * y)};
}

template <class Of>
Fluxes made_slope(const Of& of, const Point& p, int axis) {
  constexpr double step = 1e-4;
  const Point way{axis == 0 ? step : 0, axis == 1 ? step : 0, 0};
  const Fluxes ahead = of(p + way);
  const Fluxes behind = of(p - way);
  Fluxes slope{};
  for (int k = 0; k < 4; ++k) slope[k] = (ahead[k] - behind[k]) / (2 * step);
  return slope;
}

Fluxes made_viscous_flux(const Point& p, int axis) {
  const Fluxes s = made_state(p);
  const std::array slopes{made_slope(made_state, p, 0), made_slope(made_state, p, 1)};
  const double sutherland = 110.33 / 288.15;
  const double viscosity = made_mach / made_reynolds * std::pow(s[3], 1.5) * (1 + sutherland) / (s[3] + sutherland);
  Fluxes flux{0, 0, 0, viscosity / (0.4 * 0.72) * slopes[axis][3]};
  for (int d = 0; d < 2; ++d) {
    flux[1 + d] = viscosity * (slopes[axis][1 + d] + slopes[d][1 + axis] -
                               (d == axis ? 2.0 / 3 * (slopes[0][1] + slopes[1][2]) : 0));
    flux[3] += s[1 + d] * flux[1 + d];
  }
  return flux;
}

Fluxes made_flux(const Point& p, int axis) {
  const Fluxes s = made_state(p);
  const double mass = s[0] * s[1 + axis];
  Fluxes flux{mass, mass * s[1], mass * s[2], mass * (s[3] / 0.4 + 0.5 * (s[1] * s[1] + s[2] * s[2]))};
  flux[1 + axis] += s[0] * s[3] / 1.4;
  for (int k = 0; k < 4; ++k) flux[k] -= made_viscous_flux(p, axis)[k];
  return flux;
}

Problem made_problem(const Mesh& mesh) {
  Problem problem = gas_problem(mesh, made_mach);
  problem.flow.reynolds = made_reynolds;
  problem.flow.turbulence = Turbulence::none;
  const auto part = [](int k) { return formula([k](const Point& p) { return made_state(p)[k]; }); };
  for (BoundaryCondition& condition : problem.boundaries) {
    condition.state.density = part(0);
    condition.state.velocity = {part(1), part(2)};
    condition.state.temperature = part(3);
  }
  problem.initial = problem.boundaries[0].state;
  BoundaryCondition& wall = boundary(problem, mesh, "bottom") = {};
  wall.type = BoundaryType::wall;
  wall.state.temperature = part(3);
  return problem;
}

/// Open boundaries pass no viscous flux and the wall's constraint takes no source, so both are made up for.
void add_sources(System& system) {
  mg::Level& level = system.fine();
  const mg::Grid& grid = level.grid;
  level.forcing = level.make_vector();
  for (int axis = 0; axis < 2; ++axis) {
    for (Index i = 0; i < grid.owned(); ++i) {
      const Fluxes source = made_slope([axis](const Point& p) { return made_flux(p, axis); }, grid.points[i], axis);
      for (int k = 0; k < 4; ++k) level.forcing[4 * i + k] -= grid.volumes[i] * source[k];
    }
    for (const mg::Facet& facet : grid.facets) {
      if (system.problem().is_no_slip(facet.boundary)) continue;
      for (int k = 0; k < 4; ++k)
        level.forcing[4 * facet.node + k] -= made_viscous_flux(grid.points[facet.node], axis)[k] * facet.normal[axis];
    }
  }
  for (Index i = 0; i < grid.owned(); ++i) {
    if (grid.points[i][1] == 0) level.forcing[4 * i + 1] = level.forcing[4 * i + 2] = 0;
  }
}

/// The mean errors of the velocity along the wall and of the temperature. Cells are 25 times as long as high at the
/// wall.
std::array<double, 2> made_errors(const std::string& scheme, CellMix cells, int n) {
  Mesh mesh = generated("box", {n, n}, cells);
  for (Point& p : mesh.points) {
    const double y = 0.5 * std::expm1(3.7 * p[1]) / std::expm1(3.7);
    p = {p[0] + 0.4 * y * std::sin(3.14159265358979 * p[0]), y, 0};
  }
  prepare_mesh(mesh);
  Communicator alone;
  const Method method = cycles_with(scheme);
  System system(mesh, made_problem(mesh), method, alone);
  add_sources(system);
  Observer silent;
  Progress progress(system, silent);
  EXPECT_EQ(SteadySolver(system, method).converge({1e-8, false, {}}, progress), Status::converged);
  Result result;
  result.fields = gather_fields(system);
  return {mean_error(mesh, field(result, "velocity_x"), [](const Point& p) { return made_state(p)[1]; }),
          mean_error(mesh, field(result, "temperature"), [](const Point& p) { return made_state(p)[3]; })};
}

TEST(ManufacturedSolution, ViscousFlowIsOfSecondOrderOnStretchedCells) {
  for (const auto& [scheme, cells] : {std::pair{"rd", CellMix::quad}, {"rd", CellMix::tri}, {"jst", CellMix::quad}}) {
    const std::array coarse = made_errors(scheme, cells, 64);
    const std::array fine = made_errors(scheme, cells, 128);
    for (int k = 0; k < 2; ++k) {
      const double order = std::log2(coarse[k] / fine[k]);
      fmt::print("| `{}` | {} | {} | {:.2e} | {:.2e} | {:.2f} |\n", scheme,
                 cells == CellMix::quad ? "quads" : "triangles", k == 0 ? "velocity" : "temperature", coarse[k],
                 fine[k], order);
      EXPECT_GT(order, 1.8) << scheme;
    }
  }
}

}  // namespace
}  // namespace fluctus::test

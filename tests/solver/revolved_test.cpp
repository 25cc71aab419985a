#include <numbers>

#include "base/buckets.hpp"
#include "mesh/prepare.hpp"
#include "runs.hpp"
#include "support/input_error.hpp"

namespace fluctus::test {
namespace {

/// The density of a gas that streams out of a point, and passes the radius 1 at Mach 1.5 with the density 1.
double source_density(const Point& x) {
  double density = 1 / dot(x, x);
  for (int k = 0; k < 200; ++k) density = 1.5 / dot(x, x) / std::sqrt(1.5 * 1.5 + 5 * (1 - std::pow(density, 0.4)));
  return density;
}

/// The errors in a conical nozzle: of the density over all nodes, and of the pressure on the axis.
std::array<double, 2> source_errors(const std::string& scheme, CellMix cells, int n) {
  Mesh mesh = generated("box", {n, n}, cells, {1, 2, 0, 0.6});
  for (Point& x : mesh.points) x = {x[0] * std::cos(x[1]), x[0] * std::sin(x[1]), 0};
  prepare_mesh(mesh);
  Problem problem = gas_problem(mesh, 1.5);
  problem.flow.axisymmetric = true;
  StateSpec& inflow = boundary(problem, mesh, "left").state;
  for (int d = 0; d < 2; ++d) inflow.velocity.push_back(formula([d](const Point& x) { return 1.5 * x[d]; }));
  boundary(problem, mesh, "right").type = BoundaryType::outlet;
  boundary(problem, mesh, "bottom").type = BoundaryType::symmetry;
  boundary(problem, mesh, "top").type = BoundaryType::wall;
  const Result result = converged(mesh, problem, cycles_with(scheme));
  double on_axis = 0;
  for (std::size_t i = 0; i < mesh.points.size(); ++i) {
    const Point& x = mesh.points[i];
    if (x[1] == 0) on_axis += std::abs(field(result, "pressure")[i] - std::pow(source_density(x), 1.4) / 1.4) / (n + 1);
  }
  return {mean_error(mesh, field(result, "density"), source_density), on_axis};
}

TEST(Axisymmetric, IsOfSecondOrderUpToTheAxis) {
  for (const auto& [scheme, cells] : {std::pair{"rd", CellMix::quad}, {"rd", CellMix::tri}, {"jstr", CellMix::quad}}) {
    const std::array coarse = source_errors(scheme, cells, 32);
    const std::array fine = source_errors(scheme, cells, 64);
    EXPECT_GT(std::log2(coarse[0] / fine[0]), 1.8) << scheme << " " << fine[0];
    EXPECT_GT(std::log2(coarse[1] / fine[1]), 1.7) << scheme << " on the axis " << fine[1];
  }
}

Problem duct_problem(const Mesh& mesh) {
  Problem problem = gas_problem(mesh, 0.2);
  boundary(problem, mesh, "axis").type = BoundaryType::symmetry;
  boundary(problem, mesh, "inlet").total_pressure = constant(0.74);
  boundary(problem, mesh, "outlet").state.pressure = constant(1 / 1.4);
  return problem;
}

double duct_flow(const Mesh& mesh, const Problem& problem, const std::string& scheme = "rd") {
  Method method = cycles_with(scheme);
  method.tolerance = 1e-10;
  const Result result = converged(mesh, problem, method);
  EXPECT_NEAR(result.mass_flows.at(0).outflow / result.mass_flows.at(1).outflow, -1, 1e-8) << scheme;
  return std::abs(result.mass_flows[0].outflow);
}

TEST(Axisymmetric, ConservesMassOnAnyCellsWithAnyFamilyOfSchemes) {
  const Mesh mesh = distorted(generated("nozzle", {60, 6}, CellMix::hybrid), 0.15);
  Problem problem = duct_problem(mesh);
  problem.flow.axisymmetric = true;
  for (const char* scheme : {"rd", "lda", "jst"}) duct_flow(mesh, problem, scheme);
}

TEST(Axisymmetric, RefusesAMeshBelowTheAxis) {
  const Mesh mesh = small_airfoil();
  Problem problem = gas_problem(mesh, 0.5);
  problem.flow.axisymmetric = true;
  EXPECT_THAT(input_error_of([&] { solve(mesh, problem, {}); }), testing::HasSubstr("below the x axis"));
}

/// Turns a mesh of quads about the x axis. The two sides are the last boundaries.
Mesh sector_of(const Mesh& flat, int layers, double angle) {
  const Index count = count_of(flat.points);
  Mesh mesh{3, {}, {{CellType::hex, {}}, {CellType::wedge, {}}}, {}, "sector", {}};
  for (int k = 0; k <= layers; ++k) {
    for (const Point& x : flat.points)
      mesh.points.push_back(Motion::rotation(angle * k / layers, {1, 0, 0}, {}).moved(x));
  }
  const auto at = [&](Index node, int k) { return flat.points[node][1] == 0 ? node : node + k * count; };
  const auto face_of = [](std::array<Index, 4> nodes) {
    std::fill(std::unique(nodes.begin(), nodes.end()), nodes.end(), -1);
    return Face{nodes[3] == nodes[0] ? std::array{nodes[0], nodes[1], nodes[2], -1} : nodes};
  };
  for (const Boundary& side : flat.boundaries) {
    if (side.name == "axis") continue;
    mesh.boundaries.push_back({side.name, {}});
    for (const auto& [ends] : side.faces) {
      for (int k = 0; k < layers; ++k)
        mesh.boundaries.back().faces.push_back(
            face_of({at(ends[0], k), at(ends[1], k), at(ends[1], k + 1), at(ends[0], k + 1)}));
    }
  }
  std::array<Boundary, 2> sides{{{"symmetry_a", {}}, {"symmetry_b", {}}}};
  for (const Index* q = flat.blocks[0].nodes.data(); q != std::to_address(flat.blocks[0].nodes.end()); q += 4) {
    for (int k = 0; k < layers; ++k) {
      const bool on_axis = flat.points[q[0]][1] == 0;
      std::vector<Index>& nodes = mesh.blocks[on_axis ? 1 : 0].nodes;
      if (on_axis) nodes.insert(nodes.end(), {q[0], at(q[3], k), at(q[3], k + 1), q[1], at(q[2], k), at(q[2], k + 1)});
      for (int j = 0; j < 8 && !on_axis; ++j) nodes.push_back(at(q[j % 4], k + j / 4));
    }
    for (int s = 0; s < 2; ++s)
      sides[s].faces.push_back(
          {{at(q[0], s * layers), at(q[1], s * layers), at(q[2], s * layers), at(q[3], s * layers)}});
  }
  mesh.boundaries.insert(mesh.boundaries.end(), sides.begin(), sides.end());
  prepare_mesh(mesh);
  return mesh;
}

TEST(Sector, HasTheAxisymmetricFlowBetweenMirrorsAndBetweenSeams) {
  const Mesh flat = generated("nozzle", {40, 5});
  Problem problem = duct_problem(flat);
  problem.flow.axisymmetric = true;
  const double whole = duct_flow(flat, problem);
  problem.flow.axisymmetric = false;
  problem.boundaries.erase(problem.boundaries.begin() + 2);
  BoundaryCondition mirror;
  mirror.type = BoundaryType::symmetry;
  problem.boundaries.resize(5, mirror);
  for (const double angle : {0.05, 0.4}) {
    const Mesh mesh = sector_of(flat, angle < 0.1 ? 1 : 4, angle);
    problem.seams.clear();
    const Result mirrored = converged(mesh, problem);
    for (const char* name : {"velocity_y", "velocity_z"})
      EXPECT_LT(largest_entry(
                    values_where(mesh, field(mirrored, name), [](const Point& x) { return x[1] == 0 && x[0] > 0; })),
                1e-10);
    EXPECT_NEAR(duct_flow(mesh, problem) * 2 * std::numbers::pi / angle / whole, 1, 0.005) << angle;
    problem.seams = {seam_of(mesh, "symmetry_a", "symmetry_b", Motion::rotation(angle, {1, 0, 0}, {}))};
    EXPECT_NEAR(duct_flow(mesh, problem) * 2 * std::numbers::pi / angle / whole, 1, 0.005) << angle;
  }
}

}  // namespace
}  // namespace fluctus::test

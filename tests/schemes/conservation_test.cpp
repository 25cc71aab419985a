#include "base/simd/gather.hpp"
#include "catalogue.hpp"
#include "physics/euler/euler.hpp"
#include "support/meshes.hpp"

namespace fluctus::test {
namespace {

std::vector<Mesh> single_cells(int dimension) {
  std::vector<Mesh> cells;
  for (const CellType type : all_cell_types) {
    for (int seed = 1; seed <= 3 && shape_of(type).dimension == dimension; ++seed) {
      cells.push_back(single_cell(type, seed));
    }
  }
  return cells;
}

/// A cell scheme integrates the flux over a face with the basis functions, and an edge scheme piece by piece.
const Point& normal_for(const Method& method, const mg::Facet& facet) {
  return recipe_for_a_scalar(method).family == Family::edge ? facet.normal : facet.basis_normal;
}

template <int Dim>
void expect_parts_to_sum_to_the_flux(const Mesh& cell, const Method& method) {
  constexpr int size = Dim + 2;
  const Problem problem = gas_problem(cell, 0.9, 20);
  const Euler<Dim> euler(Setting{&problem});
  Discretised level(cell, problem, method);
  const std::unique_ptr<Scheme> scheme = level.make_scheme();
  for (const double amplitude : {0.01, 0.5}) {
    mg::Vector z = level.noisy(amplitude);
    for (Index i = 0; i < level.grid().nodes(); ++i) {
      scatter<size>(euler.parameter(gather<double, size>(z.data(), {i})), {i}, z.data());
    }
    mg::Vector parts = level.zeros();
    scheme->prepare(0, z.data());
    scheme->add_residual(0, z.data(), parts.data());
    std::vector<double> flux(size);
    for (const mg::Facet& facet : level.grid().facets) {
      const auto own = gather<double, size>(z.data(), {facet.node});
      scatter_add(euler.waves(own).flux(own, vec_of<Dim>(normal_for(method, facet))), {0}, flux.data());
    }
    EXPECT_GT(largest_entry(flux), 1e-3 * amplitude);
    EXPECT_LT(largest_difference(totals(parts, size), flux), 1e-10);
  }
}

TEST(Conservation, ThePartsOfEachPlaneCellSumToItsFlux) {
  for_each_pair(single_cells(2), all_methods(false), expect_parts_to_sum_to_the_flux<2>);
}

TEST(Conservation, ThePartsOfEachSolidCellSumToItsFlux) {
  for_each_pair(single_cells(3), all_methods(false), expect_parts_to_sum_to_the_flux<3>);
}

TEST(Conservation, ThePartsOfEachCellSumToItsBurgersFlux) {
  for_each_pair(single_cells(2), all_methods(true), [](const Mesh& cell, const Method& method) {
    const Discretised level(cell, open_problem(cell, "burgers"), method);
    for (int seed = 1; seed <= 5; ++seed) {
      const mg::Vector u = level.noisy(2, seed);
      double flux = 0;
      for (const mg::Facet& facet : level.grid().facets) {
        flux += dot({square(u[facet.node]) / 2, u[facet.node], 0}, normal_for(method, facet));
      }
      EXPECT_NEAR(totals(level.residual(u), 1)[0], flux, 1e-11);
    }
  });
}

void expect_only_the_boundary_to_count(const Discretised& level) {
  const int width = level.width();
  mg::Vector u = level.noisy(0.3);
  const std::vector<double> before = totals(level.residual(u), width);
  const std::vector<double> outflows = level.equations().outflows();
  EXPECT_NEAR(before[0], std::accumulate(outflows.begin(), outflows.end(), 0.0), 1e-11);

  const mg::Vector other = level.noisy(0.3, 2);
  const std::vector<bool> inside = level.interior();
  ASSERT_GT(std::count(inside.begin(), inside.end(), true), 0);
  for (std::size_t k = 0; k < u.size(); ++k) u[k] = inside[k / width] ? other[k] : u[k];
  EXPECT_LT(largest_difference(totals(level.residual(u), width), before), 1e-11);
}

TEST(Conservation, TheResidualsOfAMeshSumToTheFluxThroughItsBoundary) {
  for_each_pair(small_boxes(), all_methods(false), [](const Mesh& mesh, const Method& method) {
    expect_only_the_boundary_to_count(Discretised(mesh, gas_problem(mesh, 0.9, 20), method));
  });
}

TEST(Conservation, HoldsOnCoarseLevelsWithEitherDiffusion) {
  std::vector<Method> methods(2, cycles_with());
  methods[0].multigrid.diffusion = CoarseDiffusion::roe;
  methods[1].multigrid.diffusion = CoarseDiffusion::scalar;
  for (const auto& meshes : {distorted_boxes(2, 24), distorted_boxes(3, 9)}) {
    for_each_pair(meshes, methods, [](const Mesh& mesh, const Method& method) {
      const Discretised level(mesh, gas_problem(mesh, 0.9, 20), method, Kernels::vector, 1);
      expect_only_the_boundary_to_count(level);
      EXPECT_LT(largest_entry(level.residual(level.uniform())), 1e-14);
    });
  }
}

TEST(Conservation, NoMassOrEnergyPassesWalls) {
  for_each_pair(small_boxes(), {cycles_with("rd"), cycles_with("jst")}, [](const Mesh& mesh, const Method& method) {
    Problem problem = gas_problem(mesh, 0.5);
    for (BoundaryCondition& condition : problem.boundaries) condition.type = BoundaryType::wall;
    const Discretised level(mesh, problem, method);
    const std::vector<double> sums = totals(level.residual(level.noisy(0.3)), level.width());
    EXPECT_NEAR(sums.front(), 0, 1e-12);
    EXPECT_NEAR(sums.back(), 0, 1e-12);
  });
}

}  // namespace
}  // namespace fluctus::test

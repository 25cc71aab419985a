#include "catalogue.hpp"

namespace fluctus::test {
namespace {

TEST(UniformFlow, HasNoResidualOnDistortedMeshes) {
  for_each_pair(small_boxes(), all_methods(false), [](const Mesh& mesh, const Method& method) {
    for (const double mach : {0.0, 0.8, 3.0}) {
      const Discretised level(mesh, gas_problem(mesh, mach, 25), method);
      EXPECT_LT(largest_entry(level.residual(level.uniform())), 1e-12) << "Mach " << mach;
    }
  });
}

TEST(UniformFlow, HasNoResidualAlongAnyTypeOfBoundary) {
  const Mesh mesh = distorted(generated("box", {4, 4, 4}, CellMix::hybrid), 0.15);
  Problem problem = gas_problem(mesh, 0.6);
  boundary(problem, mesh, "bottom").type = BoundaryType::wall;
  boundary(problem, mesh, "back").type = BoundaryType::symmetry;
  boundary(problem, mesh, "left").type = BoundaryType::inlet;
  boundary(problem, mesh, "left").direction = {constant(1), constant(0), constant(0)};
  boundary(problem, mesh, "right").type = BoundaryType::outlet;
  boundary(problem, mesh, "right").state.pressure = constant(1 / 1.4);
  for (const char* scheme : {"rd", "jst"}) {
    const Discretised level(mesh, problem, cycles_with(scheme));
    EXPECT_LT(largest_entry(level.residual(level.uniform())), 1e-14) << scheme;
  }
}

TEST(UniformFlow, OfAModelEquationHasNoResidual) {
  for (const std::string equations : {"advection", "burgers", "cauchy_riemann"}) {
    SCOPED_TRACE(equations);
    const std::vector<Method> methods = all_methods(equations != "cauchy_riemann");
    for_each_pair(distorted_boxes(2, 5), methods, [&](const Mesh& mesh, const Method& method) {
      const Discretised level(mesh, open_problem(mesh, equations), method);
      EXPECT_LT(largest_entry(level.residual(mg::Vector(level.zeros().size(), 0.7))), 1e-14);
    });
  }
}

/// A scheme's residual for the problem's initial state over the first-order scheme's, away from the boundary.
double share_of_first_order_error(const Mesh& mesh, const Problem& problem, const Method& method) {
  const auto error_of = [&](const Method& chosen) {
    const Discretised level(mesh, problem, chosen);
    mg::Vector u = level.zeros();
    level.equations().set_initial(u.data());
    const std::vector<bool> inside = level.interior();
    const mg::Vector r = level.residual(u);
    return largest_of(r.size(), [&](std::size_t k) { return inside[k / level.width()] ? r[k] : 0; });
  };
  return error_of(method) / error_of(cycles_with("roe"));
}

/// The schemes on edges work in index space along grid lines, so they are exact on simplices only.
bool should_keep_linear_fields(const Mesh& mesh, const Method& method) {
  const Recipe recipe = recipe_for_a_scalar(method);
  if (recipe.family == Family::edge) return mesh.label == "tri" || mesh.label == "tet";
  return recipe.family == Family::default_rd || recipe.refinement != Refinement::none;
}

TEST(LinearFields, AreSteadyUnderAdvection) {
  for_each_pair(distorted_boxes(2, 7), all_methods(true), [](const Mesh& mesh, const Method& method) {
    Problem problem = open_problem(mesh, "advection");
    problem.flow.velocity = {constant(0.8), constant(0.3)};
    problem.initial.u = {formula([](const Point& x) { return 0.3 * x[0] - 0.8 * x[1] + 0.1; })};
    const double share = share_of_first_order_error(mesh, problem, method);
    if (should_keep_linear_fields(mesh, method)) {
      EXPECT_LT(share, 1e-10);
    } else {
      EXPECT_GT(share, 1e-3);
    }
  });
}

// No flow has both a constant pressure and a linear parameter vector, but a weak shear does to second order.
TEST(LinearFields, AreSteadyInAGasWithShearAndAnEntropyGradient) {
  for_each_pair(small_boxes(), all_methods(false), [](const Mesh& mesh, const Method& method) {
    if (!should_keep_linear_fields(mesh, method)) return;
    const auto across = [](const Point& x) { return 1e-6 * (0.3 * x[0] - 0.8 * x[1] + 0.5 * x[2]); };
    Problem problem = gas_problem(mesh, 0.85);
    problem.initial.density = formula([=](const Point& x) { return 1 + 2 * across(x); });
    for (const double component : {0.8, 0.3}) {
      problem.initial.velocity.push_back(formula([=](const Point& x) { return component * (1 + across(x)); }));
    }
    EXPECT_LT(share_of_first_order_error(mesh, problem, method), 1e-3);
  });
}

}  // namespace
}  // namespace fluctus::test

#include "catalogue.hpp"
#include "equations/registry.hpp"
#include "numerics/dual_kernels.hpp"
#include "numerics/random.hpp"
#include "physics/euler.hpp"

namespace fluctus::test {
namespace {

/// How far a scheme's derivative on dual numbers is from central differences of the program's own kernels.
template <int Dim>
double error_of_derivative(const Mesh& mesh, const Method& method, double mach) {
  const Problem problem = gas_problem(mesh, mach, 20);
  const Discretised level(mesh, problem, method);
  const Recipe recipe = make_recipe(method, find_equation_set("euler", Dim));
  const Setting setting{.problem = &problem, .low_speed = true};
  Communicator alone;
  const LevelPlan plan{setting, recipe, level.domain(), 0, alone};
  const Euler<Dim> gas(setting);
  const auto interior = [](Scheme& scheme, const mg::Vector& z) {
    mg::Vector r(z.size());
    scheme.prepare(0, z.data());
    scheme.add_residual(0, z.data(), r.data());
    return r;
  };

  mg::Vector z = level.noisy(0.15 * mach);
  for (Index i = 0; i < level.grid().nodes(); ++i)
    scatter<Dim + 2>(gas.parameter(gather<double, Dim + 2>(z.data(), {i})), {i}, z.data());
  constexpr double step = 1e-8;
  mg::Vector ahead = z;
  mg::Vector behind = z;
  mg::Vector with_slopes;
  Random random(5);
  for (std::size_t k = 0; k < z.size(); ++k) {
    const double slope = random.between(-1, 1);
    ahead[k] += step * slope;
    behind[k] -= step * slope;
    with_slopes.insert(with_slopes.end(), {z[k], slope});
  }
  const auto scheme = make_scheme<Euler<Dim>, KernelReal>(gas, plan);
  const mg::Vector value = interior(*scheme, z);
  ahead = interior(*scheme, ahead);
  behind = interior(*scheme, behind);
  const mg::Vector dual = interior(*make_dual_scheme(gas, plan), with_slopes);
  EXPECT_LT(largest_of(z.size(), [&](std::size_t k) { return dual[2 * k] - value[k]; }), 1e-10 * largest_entry(value));
  const auto difference = [&](std::size_t k) { return (ahead[k] - behind[k]) / (2 * step); };
  return largest_of(z.size(), [&](std::size_t k) { return dual[2 * k + 1] - difference(k); }) /
         largest_of(z.size(), difference);
}

TEST(DualNumbers, DifferentiateEverySchemeAtLowAndHighSpeed) {
  for_each_pair({distorted_boxes(2, 6).back()}, all_methods(false), [](const Mesh& mesh, const Method& method) {
    for (const double mach : {0.2, 1.6}) EXPECT_LT(error_of_derivative<2>(mesh, method, mach), 1e-5) << mach;
  });
}

TEST(DualNumbers, DifferentiateTheDefaultSchemeOnEverySolid) {
  for (const Mesh& mesh : distorted_boxes(3, 2))
    EXPECT_LT(error_of_derivative<3>(mesh, cycles_with(), 0.9), 1e-5) << mesh.label;
}

}  // namespace
}  // namespace fluctus::test

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "catalogue.hpp"
#include "schemes/edge/limited_averages.hpp"
#include "schemes/rd/limiters.hpp"

namespace fluctus::test {
namespace {

/// From -10 to 10, with zeros and ties among the small ones.
double any_number() { return *rc::gen::inRange(0, 1001) * *rc::gen::element(0.01, -0.01); }

/// Any limiter without a threshold.
struct HardAverage {
  Limiter limiter = static_cast<Limiter>(*rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, int(Limiter::soft))));
  double parameter = *rc::gen::element(1.0, 2.0, 3.0);

  double operator()(double u, double v) const { return limited_average(limiter, parameter, u, v, 0.0); }
};

// P1 to P4 of Jameson 1995, section 2.3.
RC_GTEST_PROP(LimitedAverage, IsSymmetricHomogeneousAndExactForEqualDifferences, ()) {
  const HardAverage average;
  const double u = any_number();
  const double v = any_number();
  const double scale = any_number();
  RC_ASSERT(std::abs(average(u, v) - average(v, u)) < 1e-14);
  RC_ASSERT(std::abs(average(scale * u, scale * v) - scale * average(u, v)) < 1e-12);
  RC_ASSERT(std::abs(average(u, u) - u) < 1e-14);
}

RC_GTEST_PROP(LimitedAverage, VanishesAtAnExtremumAndKeepsTheSignElsewhere, ()) {
  const HardAverage average;
  const double u = std::abs(any_number());
  const double v = std::abs(any_number());
  RC_ASSERT(std::abs(average(u, -v)) < 1e-14);
  RC_ASSERT(average(u, v) >= std::min(u, v) - 1e-14);
  RC_ASSERT(average(u, v) <= std::max(u, v) + 1e-14);
}

TEST(LimitedAverage, HasThePublishedValues) {
  const auto of_1_and_4 = [](Limiter limiter, double parameter) {
    return limited_average(limiter, parameter, 1.0, 4.0, 100.0);
  };
  EXPECT_DOUBLE_EQ(of_1_and_4(Limiter::minmod, 3), 1);
  EXPECT_DOUBLE_EQ(of_1_and_4(Limiter::van_leer, 3), 1.6);
  EXPECT_DOUBLE_EQ(of_1_and_4(Limiter::superbee, 3), 2);
  EXPECT_DOUBLE_EQ(of_1_and_4(Limiter::alpha_mean, 1.5), 1.5);
  EXPECT_DOUBLE_EQ(of_1_and_4(Limiter::alpha_mean, 3), 2.5);
  EXPECT_DOUBLE_EQ(of_1_and_4(Limiter::alpha_bee, 3), 3);
  EXPECT_DOUBLE_EQ(of_1_and_4(Limiter::q, 3), 2.5 * (1 - 0.6 * 0.6 * 0.6));
  EXPECT_DOUBLE_EQ(of_1_and_4(Limiter::soft, 2), 2.5 * (1 - 0.03 * 0.03));
}

RC_GTEST_PROP(LimitedParts, KeepTheirSumAndShrinkWithoutChangingSign, ()) {
  const auto parts = Vec<double, 4>::of([](int) { return any_number(); });
  const auto sum_of = [](const Vec<double, 4>& v) { return v[0] + v[1] + v[2] + v[3]; };
  const double total = sum_of(parts);
  for (const auto& limited : {limit_psi(parts, total), limit_from_largest(parts, total)}) {
    RC_ASSERT(std::abs(sum_of(limited) - total) < 1e-13);
    for (int j = 0; j < 4; ++j) {
      RC_ASSERT(limited[j] * total >= 0.0);
      RC_ASSERT(limited[j] * parts[j] >= 0.0);
      RC_ASSERT(std::abs(limited[j]) <= std::abs(parts[j]) + 1e-13);
    }
  }
  const double share = blending_share(parts, total, 1e-10);
  RC_ASSERT(share >= 0.0 && share <= 1.0);
}

TEST(LimitedParts, HaveThePublishedValues) {
  EXPECT_LT(largest_difference(limit_psi(Vec<double, 3>{6, 2, -4}, 4.0).values, {3, 1, 0}), 1e-15);
  EXPECT_LT(largest_difference(limit_from_largest(Vec<double, 3>{6, 2, -4}, 4.0).values, {2, 2, 0}), 1e-15);
}

/// For any values, no node inside the mesh that is a maximum or minimum among its neighbours moves outwards.
void assert_extrema_diminish(const Mesh& mesh, const std::string& equations, const Method& method) {
  RC_LOG() << describe(mesh, method) << ", " << equations << "\n";
  const Discretised level(mesh, open_problem(mesh, equations), method);
  const std::vector<int> values = *rc::gen::container<std::vector<int>>(mesh.points.size(), rc::gen::inRange(-20, 21));
  mg::Vector u = level.zeros();
  for (std::size_t i = 0; i < u.size(); ++i) u[i] = 0.05 * values[i];
  const mg::Vector r = level.residual(u);
  std::vector<bool> is_maximum = level.interior();
  std::vector<bool> is_minimum = is_maximum;
  for (const mg::Edge& edge : level.grid().edges) {
    if (u[edge.a] == u[edge.b]) continue;
    is_maximum[u[edge.a] < u[edge.b] ? edge.a : edge.b] = false;
    is_minimum[u[edge.a] < u[edge.b] ? edge.b : edge.a] = false;
  }
  const auto outwards = [&](std::size_t i) { return (r[i] < 0 ? is_maximum[i] : is_minimum[i]) ? r[i] : 0; };
  const double growth = largest_of(r.size(), outwards);
  RC_ASSERT(growth < 1e-13);
}

Mesh any_box(CellMix cells) {
  return distorted(generated("box", {7, 7}, cells, {-1, 1, -1, 1}), 0.2, Moving::inner_nodes, *rc::gen::inRange(0, 99));
}

class LocalExtrema : public testing::TestWithParam<const char*> {};

INSTANTIATE_TEST_SUITE_P(Schemes, LocalExtrema, testing::Values("slip", "uslip", "slip2", "slip4", "jst", "jstr"),
                         [](const auto& test) { return test.param; });

TEST_P(LocalExtrema, DiminishOnEdgesWithAnyHardLimiter) {
  rc::detail::checkGTest([] {
    Method method = cycles_with(GetParam());
    method.scheme.limiter = HardAverage().limiter;
    method.scheme.jst_switch = *rc::gen::arbitrary<bool>() ? Switch::node : Switch::edge;
    const Mesh mesh = any_box(static_cast<CellMix>(*rc::gen::element(0, 1, 2)));
    for (const char* equations : {"advection", "burgers"}) assert_extrema_diminish(mesh, equations, method);
  });
}

// Only `roe` linearises each pair of nodes exactly; the others are monotone for linear equations.
RC_GTEST_PROP(Distributions, DiminishLocalExtremaOnTriangles, ()) {
  const Mesh mesh = any_box(CellMix::tri);
  for (const std::string base : {"n", "lxf", "roe", "roe2"}) {
    Method method = cycles_with(base + *rc::gen::element<std::string>("", "-psi", "-psi-mezine"));
    method.scheme.background = 0;
    method.scheme.construction = *rc::gen::arbitrary<bool>() ? Construction::psi : Construction::pivot;
    if (base != "roe") assert_extrema_diminish(mesh, "advection", method);
    if (base == "roe" && !is_for_scalars(method.scheme.name)) assert_extrema_diminish(mesh, "burgers", method);
  }
}

}  // namespace
}  // namespace fluctus::test

#include <gmock/gmock.h>

#include "case/settings/case_file.hpp"
#include "support/input_error.hpp"

namespace fluctus {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

Settings with(std::string_view key, std::string_view text, Settings settings = {}) {
  override_setting(settings, key, text, "--set");
  return settings;
}

TEST(Override, TakesPlainTextAndToml) {
  EXPECT_EQ(with("solver.tolerance", "1D-6").method.tolerance, 1e-6);
  EXPECT_EQ(with("farfield.vortex", "Off").vortex, false);
  EXPECT_THAT(with("mesh.size", "160X32").mesh.size, ElementsAre(160, 32));
  EXPECT_THAT(with("mesh.size", "[160, 32]").mesh.size, ElementsAre(160, 32));
  EXPECT_THAT(with("reference.moment_point", "0.5, 0").reference.moment_point, ElementsAre(0.5, 0));
  EXPECT_EQ(with("flow.velocity", "max(x, y), 1").flow.velocity.at(0).at({2, 3, 0}), 3);
  EXPECT_EQ(with("boundaries.'a.b'", "{type = 'outlet', pressure = 0.5}").boundaries.at(0).name, "a.b");
  EXPECT_EQ(
      std::get<bool>(with("newton.belos.Show Maximum Residual Norm Only", "true").method.newton.belos.at(0).value),
      true);
}

TEST(Override, AutoLeavesTheChoiceToTheSolverAgain) {
  EXPECT_FALSE(with("multigrid.levels", "auto", with("multigrid.levels", "3")).method.multigrid.levels);
}

TEST(Override, ANewMeshReplacesTheOld) {
  const Settings read = with("mesh.file", "a.exo", with("mesh.size", "8x8", with("mesh.shape", "naca0012")));
  EXPECT_NO_THROW(check_mesh_settings(read));
  EXPECT_TRUE(with("mesh.shape", "naca0012", read).mesh_file.empty());
}

TEST(Override, ANewBoundaryTypeDropsTheDataOfTheOld) {
  const Settings inlet = with("boundaries.a", "{type = 'inlet', total_pressure = 2}");
  EXPECT_EQ(with("boundaries.a", "inlet", inlet).boundaries.at(0).condition.total_pressure.at({}), 2.0);
  EXPECT_FALSE(with("boundaries.a", "wall", inlet).boundaries.at(0).condition.total_pressure.given());
}

TEST(Override, AFailureChangesNothing) {
  Settings settings;
  EXPECT_THROW(override_setting(settings, "flow", "{mach = 2, alpha = 'high'}", "--set"), InputError);
  EXPECT_FALSE(settings.mach);
}

TEST(Sweep, HoldsBothEndsAndRoundNumbers) {
  EXPECT_THAT(with("polar.alpha", "0:0.3:0.1").polar.alpha, ElementsAre(0, 0.1, 0.2, 0.3));
  EXPECT_THAT(with("polar.alpha", "1:-1:1").polar.alpha, ElementsAre(1, 0, -1));
  EXPECT_THAT(with("polar.alpha", "-5,0:1:0.6").polar.alpha, ElementsAre(-5, 0, 0.6));
  EXPECT_THAT(test::input_error_of([] { with("polar.alpha", "0:1:0"); }), HasSubstr("must not be 0"));
  EXPECT_THAT(test::input_error_of([] { with("polar.alpha", "0:1:1e-300"); }), HasSubstr("at most 10000"));
  EXPECT_THAT(test::input_error_of([] { with("polar.alpha", "0:1"); }), HasSubstr("first:last:step"));
}

TEST(Formula, IsEvaluatedAtAPoint) {
  const auto value = [](std::string_view text) { return with("initial.u", text).initial.u.at(0).at({3, 4, 5}); };
  EXPECT_DOUBLE_EQ(value("sqrt(x^2 + y^2) - Z"), 0);
  EXPECT_DOUBLE_EQ(value("-x^2"), -9);
  EXPECT_DOUBLE_EQ(value("x >= 3 && y == 4 ? cos(pi) : 0"), -1);
  EXPECT_DOUBLE_EQ(value("log(exp(2))"), 2);
}

TEST(Formula, IsCheckedWhenItIsRead) {
  const auto error = [](std::string_view text) { return test::input_error_of([&] { with("initial.density", text); }); };
  EXPECT_THAT(error("2 * radius"), HasSubstr("radius"));
  EXPECT_THAT(error("(x + 1"), HasSubstr("parenthesis"));
  EXPECT_THAT(error("0,5"), HasSubstr("write 0.5"));
  EXPECT_THAT(error("x = 1 ? 1 : 2"), HasSubstr("=="));
  EXPECT_THAT(error("1 / 0"), HasSubstr("not finite"));
  EXPECT_THAT(error(std::string(100000, '(')), HasSubstr("at most 2000"));
}

}  // namespace
}  // namespace fluctus

#include "case/settings/case_file.hpp"

#include <gmock/gmock.h>

#include "base/files/text_file.hpp"
#include "case/settings/input.hpp"
#include "case/settings/key_reference.hpp"
#include "support/files.hpp"
#include "support/input_error.hpp"

namespace fluctus {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

Settings parsed(std::string_view text) { return parse_case(text, "a.toml", "cases"); }

std::string refusal(const std::string& text) {
  return test::input_error_of([&] { check_settings(parsed(text)); });
}

TEST(CaseFile, FillsTheSettings) {
  const Settings s = parsed(R"(
    mesh.file = "wing.exo"
    [flow]
    Mach = 1          # any letter case, and a whole number for a real one
    up = "Y"
    [scheme]
    limiter = "van_leer"
    [boundaries]
    "lower.wall" = "wall"
    7 = { type = "inlet", total_pressure = 1.2, direction = [1, 0.5] }
    [newton.muelu]
    "max levels" = 3
    "smoother: params"."fact: relax value" = 0.5
  )");
  EXPECT_EQ(s.mesh_file, "cases/wing.exo");
  EXPECT_EQ(s.mach, 1.0);
  EXPECT_EQ(s.flow.up, UpAxis::y);
  EXPECT_EQ(s.method.scheme.limiter, Limiter::van_leer);
  ASSERT_EQ(s.boundaries.size(), 2U);
  EXPECT_EQ(s.boundaries[0].name, "lower.wall");
  EXPECT_EQ(s.boundaries[1].type, BoundaryType::inlet);
  EXPECT_EQ(s.boundaries[1].condition.direction.at(1).at({}), 0.5);
  ASSERT_EQ(s.method.newton.muelu.size(), 2U);
  EXPECT_EQ(std::get<std::int64_t>(s.method.newton.muelu[0].value), 3);
  EXPECT_THAT(s.method.newton.muelu[1].path, ElementsAre("smoother: params", "fact: relax value"));
}

TEST(CaseFile, AnUnknownKeyGetsTheNearestOne) {
  EXPECT_THAT(refusal("\n[solver]\ntolerence = 1e-6"), AllOf(HasSubstr("a.toml:3"), HasSubstr("solver.tolerance?")));
  EXPECT_THAT(refusal("mach = 0.8"), HasSubstr("flow.mach"));
  EXPECT_THAT(refusal("solver.levels = 3"), HasSubstr("multigrid.levels"));
  EXPECT_THAT(refusal("solver.tol = 1e-3"), HasSubstr("solver.tolerance"));
  EXPECT_THAT(refusal("scheme = \"rd\""), HasSubstr("scheme.name"));
  EXPECT_THAT(refusal("boundary.tip = \"wall\""), HasSubstr("boundaries?"));
  EXPECT_THAT(refusal("boundaries.exit.presure = 1"), HasSubstr("boundaries.exit.pressure?"));
}

TEST(CaseFile, ABadValueNamesTheKeyAndWhatFits) {
  EXPECT_THAT(refusal("flow.mach = -1"), HasSubstr("flow.mach must be a number from 0"));
  EXPECT_THAT(refusal("flow.alpha = nan"), HasSubstr("flow.alpha must be"));
  EXPECT_THAT(refusal("reference.area = 0"), HasSubstr("above 0"));
  EXPECT_THAT(refusal("multigrid.levels = 2.5"), HasSubstr("whole number"));
  EXPECT_THAT(refusal("solver.max_cycles = 1e30"), HasSubstr("the most is"));
  EXPECT_THAT(refusal("multigrid.smoother = \"implict\""), HasSubstr("did you mean implicit?"));
  EXPECT_THAT(refusal("reference.moment_point = [1]"), HasSubstr("2 to 3"));
  EXPECT_THAT(refusal("initial.density = -1"), HasSubstr("above 0"));
  EXPECT_THAT(refusal("flow.mach = 2001-01-01"), HasSubstr("date"));
  EXPECT_THAT(refusal("[[flow]]\nmach = 1"), HasSubstr("[[section]]"));
  EXPECT_THAT(refusal("\nmesh.shape = naca0012"), AllOf(HasSubstr("a.toml:2"), HasSubstr("quotes")));
}

TEST(CaseFile, TheMachNumberIsNeededForSteadyEulerFlowAlone) {
  EXPECT_THAT(refusal(""), HasSubstr("--mach"));
  EXPECT_THAT(refusal("flow.mach = 0"), HasSubstr("above 0"));
  EXPECT_NO_THROW(check_settings(parsed("flow.mach = 0\ntime.end = 1")));
  Settings model;
  model.flow.equations = "burgers";
  EXPECT_NO_THROW(check_settings(model));
}

TEST(CaseFile, SettingsThatExcludeEachOtherAreRefused) {
  EXPECT_THAT(refusal("flow.mach = 1\nmesh = {file = 'a.exo', size = '8x8'}"), HasSubstr("mesh.size"));
  EXPECT_THAT(refusal("flow = {mach = 1, target_cl = 1, change_after = 5}"), HasSubstr("both set the angle"));
}

TEST(CaseFile, ANewerFormatIsRefusedBeforeItsKeysAreRead) {
  EXPECT_THAT(refusal("a_new_key = 1\nformat_version = 2"), HasSubstr("newer Fluctus"));
}

TEST(CaseFile, SizeAndNestingAreLimited) {
  std::string dotted;
  for (int i = 0; i < 100000; ++i) dotted += "a.";
  EXPECT_THAT(refusal(dotted + "a = 1"), HasSubstr("nest at most"));
  EXPECT_THAT(refusal("a = " + std::string(100000, '[')), HasSubstr("nest at most"));
  const std::string dots(40, '.');
  EXPECT_EQ(parsed("# " + dots + "\nmesh.file = '" + dots + "'").mesh_file, "cases/" + dots);
  const test::ScratchFolder folder;
  const auto large = folder.write("large.toml", std::string(max_case_bytes + 1, '#'));
  EXPECT_THAT(test::input_error_of([&] { read_case(large); }), HasSubstr("at most 1 MB"));
}

TEST(CaseFile, IsReadAsWindowsSavesIt) {
  std::string utf16 = "\xff\xfe";
  for (const char c : std::string("[flow]\r\nmach\t= 0.5\r\n")) utf16 += {c, '\0'};
  const test::ScratchFolder folder;
  EXPECT_EQ(read_case(folder.write("case.toml", utf16)).mach, 0.5);
}

TEST(Input, IsRecognisedByItsContent) {
  const test::ScratchFolder folder;
  EXPECT_EQ(settings_for(folder.write("case.txt", "[flow]\nmach = 2")).mach, 2.0);
  const std::filesystem::path mesh = folder.write("grid.txt", "NDIME= 2\nNELEM= 1\n5 0 1 2\nNPOIN= 3\n0 0\n1 0\n0 1\n");
  EXPECT_EQ(settings_for(mesh).mesh_file, mesh);
  const std::filesystem::path airfoil = folder.write("foil.txt", "TITLE = foil\n1 0\n0 0\n1 0\n");
  EXPECT_EQ(settings_for(airfoil).mesh.shape, airfoil);
  EXPECT_FALSE(settings_for(folder.write("wing.stl", "solid wing\nfacet normal 0 0 1\n")).mesh.shape.empty());
  EXPECT_EQ(settings_for("NACA2412").mesh.shape, "NACA2412");
  EXPECT_THAT(test::input_error_of([&] { settings_for("missing.exo"); }), HasSubstr("missing.exo: no such file"));
  EXPECT_THAT(test::input_error_of([&] { settings_for(folder.path()); }), HasSubstr("folder"));
}

TEST(KeyReference, IsTheOneInTheManual) {
  const std::string manual = read_text(FLUCTUS_SOURCE_DIR "/docs/case-file.md");
  EXPECT_TRUE(manual.ends_with(key_reference_markdown()))
      << "replace the tables at the end of docs/case-file.md with the output of `fluctus keys --markdown`";
}

}  // namespace
}  // namespace fluctus

#include <gmock/gmock.h>

#include "case/settings/case_file.hpp"
#include "studies/comparison.hpp"
#include "studies/results/results.hpp"
#include "studies/results/text.hpp"
#include "studies/sweep.hpp"

namespace fluctus {
namespace {

using ::testing::ElementsAre;

std::vector<SweepPoint> sweeps(const std::string& keys) {
  return plan_sweeps(parse_case("polar = {" + keys + "}", "", {}));
}

std::vector<std::string> labels(const std::string& keys) {
  std::vector<std::string> result;
  for (const Variant& variant : plan_variants(parse_case("compare = {" + keys + "}", "", {})))
    result.push_back(variant.label);
  return result;
}

TEST(Sweeps, EachMachNumberStartsAfresh) {
  EXPECT_THAT(sweeps("mach = [0.5, 0.7], alpha = [1, 2]"),
              ElementsAre(SweepPoint{0.5, 1, true}, SweepPoint{0.5, 2}, SweepPoint{0.7, 1, true}, SweepPoint{0.7, 2}));
}

TEST(Sweeps, AtOneAngleTheMachNumberGoesUpAndDown) {
  EXPECT_THAT(sweeps("mach = [0.5, 0.7], up_and_down = true"),
              ElementsAre(SweepPoint{0.5, 0, true}, SweepPoint{0.7, 0}, SweepPoint{0.5, 0, false, true}));
}

TEST(Variants, AreEveryCombinationOnce) {
  EXPECT_THAT(labels(""), ElementsAre("single", "v", "w", "newton"));
  EXPECT_THAT(labels("solvers = 'single', levels = [1, 3]"), ElementsAre("single", "3 levels"));
  EXPECT_THAT(labels("schemes = 'rd'"), ElementsAre("w rd"));
  EXPECT_THAT(labels("solvers = 'single,w', sizes = '8x4,16x8'"),
              ElementsAre("single 8x4", "w 8x4", "single 16x8", "w 16x8"));
}

TEST(Variants, TheSingleGridGetsEnoughCyclesUnlessALimitIsGiven) {
  EXPECT_GE(plan_variants({}).front().method.max_cycles, 10000);
  EXPECT_EQ(plan_variants(parse_case("solver.max_cycles = 7", "", {})).front().method.max_cycles, 7);
}

Comparison halving_run(const std::string& label, double seconds) {
  Summary summary;
  Result& result = summary.result;
  result.status = Status::converged;
  result.solve_seconds = seconds;
  result.forces.cl = 1;
  for (int cycle = 0; cycle <= 20; ++cycle) {
    result.residual_drop = 0.1 / (1 << cycle);
    result.history.push_back(
        {cycle, Phase::multigrid, 0, 3.0 * cycle, result.residual_drop, {1 + 1.0 / (1 << cycle), 0, 0}});
  }
  return measure({label, "", {}, {}}, summary);
}

TEST(Comparison, GivesRateSettlingAndSpeedUp) {
  std::vector<Comparison> runs{halving_run("single", 6), halving_run("w", 2), halving_run("v", 1)};
  runs[2].summary.result.status = Status::stalled;
  add_speed_ups(runs);
  EXPECT_NEAR(runs[1].rate, 0.5, 1e-12);
  EXPECT_EQ(runs[1].settled, 10);  // 2^-10 is the first power under 0.1%
  EXPECT_EQ(runs[1].work, 60);
  EXPECT_EQ(runs[1].speed_up, 3.0);
  EXPECT_EQ(runs[2].speed_up, std::nullopt);
}

TEST(MassImbalance, CountsOnlyWhereAllFlowIsMeasured) {
  Problem problem;
  Result result;
  result.mass_flows = {{"in", -2}, {"out", 2.5}};
  EXPECT_EQ(mass_imbalance(problem, result), 0.25);
  problem.boundaries.emplace_back().type = BoundaryType::farfield;
  EXPECT_EQ(mass_imbalance(problem, result), std::nullopt);
}

TEST(CsvCell, StaysOneCellOfText) {
  EXPECT_EQ(csv_cell("lower wall"), "lower wall");
  EXPECT_EQ(csv_cell("a,\"b\""), "\"a,\"\"b\"\"\"");
  EXPECT_EQ(csv_cell("=1+1"), "'=1+1");
  EXPECT_EQ(csv_cell("-x"), "'-x");
}

}  // namespace
}  // namespace fluctus

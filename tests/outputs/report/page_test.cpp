#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <random>

#include "outputs/surface.hpp"
#include "samples.hpp"

namespace fluctus::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using testing::Not;

json figures_of(const std::string& page) {
  const std::string opening = R"(id="figures">)";
  const std::size_t start = page.find(opening) + opening.size();
  return json::parse(page.substr(start, page.find("</script>", start) - start));
}

/// The first element whose `key` starts with `text`, or null.
json find_by(const json& list, const char* key, std::string_view text) {
  for (const json& element : list) {
    if (element.at(key).get<std::string>().starts_with(text)) return element;
  }
  return {};
}

json figure_in(const std::string& page, std::string_view title) { return find_by(figures_of(page), "title", title); }
json points_in(const json& figure, std::string_view label) {
  return find_by(figure.at("series"), "label", label).at("points");
}

TEST(RunPage, ShowsForcesSettingsAndNotesAndLoadsNothing) {
  const std::string page = run_page({"ellipse", {{"scheme.name", "cusp"}}, {"a note"}}, ellipse_flow(64, 32).solved());
  for (const char* text :
       {"Converged", "0.351234", "0.021234", "-0.031234", "scheme.name", "cusp", "a note", "MIT License"}) {
    EXPECT_THAT(page, HasSubstr(text));
  }
  for (const char* text : {"src=\"", "<link", "@import", "sourceMappingURL"}) EXPECT_THAT(page, Not(HasSubstr(text)));
}

TEST(RunPage, PressureHasSuctionUpwardAndTheCriticalValue) {
  const json figure = figure_in(run_page({}, ellipse_flow(64, 32).solved()), "Pressure on the wall");
  EXPECT_EQ(figure.at("y").at("reversed"), true);
  EXPECT_NEAR(points_in(figure, "Critical")[0][1].get<double>(), critical_cp(0.8, 1.4), 1e-6);
  EXPECT_LT(points_in(figure, "Upper")[16][1], points_in(figure, "Lower")[16][1]);
}

TEST(RunPage, AFarCriticalValueIsStatedInstead) {
  SampleFlow flow = ellipse_flow(64, 32);
  flow.result.mach = 0.1;
  EXPECT_THAT(run_page({}, flow.solved()), HasSubstr("-66.859, is off the scale"));
}

TEST(RunPage, LooksAtTheBodyOrAtTheWholeDomain) {
  SampleFlow flow = ellipse_flow(64, 32);
  const json near = figure_in(run_page({}, flow.solved()), "Mach number");
  EXPECT_LT(near.at("x").at("range")[1], 2);
  EXPECT_EQ(near.at("bar").at("mark"), 1);

  flow.problem.boundaries[1].type = BoundaryType::wall;
  EXPECT_GT(figure_in(run_page({}, flow.solved()), "Mach number").at("x").at("range")[1], 50);
}

TEST(RunPage, AModelEquationShowsItsUnknownAndNoForces) {
  SampleFlow flow = ellipse_flow(64, 32);
  flow.result.fields = {{"u", flow.result.fields[0].values}};
  const std::string page = run_page({}, flow.solved());
  EXPECT_FALSE(figure_in(page, "Solution u").is_null());
  EXPECT_THAT(page, Not(HasSubstr("Lift CL")));
}

TEST(RunPage, ALongHistoryIsThinnedButKeepsItsPeaksAndNewtonSteps) {
  SampleFlow flow = ellipse_flow(32, 16);
  flow.result.history = sample_history(100'000, 3);
  flow.result.history[54'321].residual_drop = 100;
  const json figure = figure_in(run_page({}, flow.solved()), "Residual against cycles");
  using Place = std::array<double, 2>;
  const auto line = points_in(figure, "Multigrid").get<std::vector<Place>>();
  EXPECT_LT(line.size(), 1000U);
  EXPECT_THAT(line, testing::IsSupersetOf<Place>({{0, 0}, {54'321, 2}, {100'000, -8}}));
  EXPECT_EQ(points_in(figure, "Newton").size(), 3U);
}

TEST(RunPage, StaysSmallOnALargeMeshEvenIfTheFieldIsNoise) {
  SampleFlow flow = ellipse_flow(1024, 256);
  const std::string page = run_page({}, flow.solved());
  EXPECT_LT(page.size(), 700'000U);
  EXPECT_FALSE(figure_in(page, "Level 4: 1088 agglomerates").is_null());

  std::mt19937 random(1);
  for (double& mach : flow.result.fields[0].values) mach = std::uniform_real_distribution(0.0, 2.0)(random);
  EXPECT_LT(run_page({}, flow.solved()).size(), 1'500'000U);
}

TEST(RunPage, SurvivesUniformUndefinedAndMissingResults) {
  SampleFlow flow = ellipse_flow(32, 16);
  flow.result.status = Status::diverged;
  for (const double value : {0.0, 0.8, 1e300, -1e300, std::nan(""), HUGE_VAL}) {
    for (const std::size_t every : {1, 7}) {
      SampleFlow spoiled = flow;
      spoiled.result.forces.cl = spoiled.result.history[3].residual_drop = value;
      for (Field& field : spoiled.result.fields) {
        for (std::size_t node = 0; node < field.values.size(); node += every) field.values[node] = value;
      }
      const json range = figure_in(run_page({}, spoiled.solved()), "Mach number").at("bar").at("axis").at("range");
      EXPECT_LT(range[0].get<double>(), range[1].get<double>()) << value;
    }
  }
  flow.result.fields.clear();
  flow.result.history.clear();
  EXPECT_THAT(run_page({}, flow.solved()), HasSubstr("Diverged"));
}

TEST(RunPage, AWingHasBothPlanformsOnOneScaleAndItsSections) {
  const std::string page = run_page({}, wing_flow(64, 8).solved());
  const json upper = figure_in(page, "Pressure on the upper");
  const json lower = figure_in(page, "Pressure on the lower");
  EXPECT_EQ(upper.at("bar").at("axis"), lower.at("bar").at("axis"));
  EXPECT_NE(upper.at("shapes"), lower.at("shapes"));
  EXPECT_FALSE(figure_in(page, "Mach number in the plane of symmetry").is_null());
  const json section = figure_in(page, "50% span");
  EXPECT_LT(points_in(section, "Upper")[16][1], points_in(section, "Lower")[16][1]);
  EXPECT_EQ(points_in(figure_in(page, "Lift along the span"), "").size(), 3U);
}

TEST(ComparePage, OverlaysTheRuns) {
  const std::string page = compare_page({}, {{"run", "speed-up"}, {{"w", "7.25"}}},
                                        {{"single", sample_history(90)}, {"w", sample_history(12)}});
  EXPECT_THAT(page, HasSubstr("<td>7.25</td>"));
  const json figure = figure_in(page, "Lift against seconds");
  EXPECT_EQ(points_in(figure, "single").size(), 91U);
  EXPECT_EQ(points_in(figure, "w").size(), 13U);
}

TEST(PolarPage, MarksFailedPointsAndTheWayBack) {
  const std::string page = polar_page({}, sample_polar());
  EXPECT_THAT(page, HasSubstr("1 of 18 points did not converge"));
  const json lift = figure_in(page, "Lift curve");
  EXPECT_EQ(points_in(lift, "M 0.7").size(), 5U);
  EXPECT_EQ(points_in(lift, "M 0.8").size(), 4U);
  EXPECT_EQ(find_by(lift.at("series"), "label", "Way back").at("line"), "dashed");
  EXPECT_EQ(points_in(lift, "Way back").size(), 4U);
  EXPECT_EQ(points_in(lift, "Not converged")[0][0], 3);
  EXPECT_LT(points_in(lift, "Not converged")[0][1], 1);
  EXPECT_EQ(points_in(figure_in(page, "Drag polar"), "Not converged").size(), 1U);
  EXPECT_EQ(points_in(figure_in(page, "Drag rise"), "α 2°").size(), 2U);
}

TEST(PolarPage, AtFixedLiftAllAnglesLieOnOneCurve) {
  const std::string page = polar_page({}, {{0.8, 1.1, {0.5, 0.03, 0}, true}, {0.7, 2.3, {0.5, 0.01, 0}, true}}, true);
  const json points = points_in(figure_in(page, "Drag rise"), "Fixed lift");
  ASSERT_EQ(points.size(), 2U);
  EXPECT_LT(points[0][0], points[1][0]);
}

TEST(Pages, UsersTextStaysText) {
  const std::string name = "</script><!--<b>\"wall\"</b>&co\\\n";
  const ReportHeading heading{name, {{name, name}}, {name, "Latin-1 \xe9"}};
  SampleFlow flow = ellipse_flow(32, 16);
  flow.problem.boundaries[1].type = BoundaryType::wall;
  flow.mesh.boundaries[0].name = flow.result.message = name;
  flow.mesh.boundaries[1].name = "Latin-1 \xe9";
  flow.result.mass_flows = {{name, 1}};
  const std::string run = run_page(heading, flow.solved());
  const std::string compare = compare_page(heading, {{name}, {{name}}}, {{name, sample_history(3)}});
  for (const std::string& page : {run, compare, polar_page(heading, {})}) {
    EXPECT_THAT(page, Not(testing::AnyOf(HasSubstr("<b>\"wall"), HasSubstr("<!--"))));
    EXPECT_THAT(page, HasSubstr("&lt;b&gt;&quot;wall&quot;&lt;/b&gt;&amp;co"));
  }
  EXPECT_EQ(figure_in(run, "Pressure on the wall").at("series")[0].at("label"), name);
  EXPECT_EQ(figures_of(compare)[0].at("series")[0].at("label"), name);
}

}  // namespace
}  // namespace fluctus::test

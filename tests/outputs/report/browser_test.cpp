#include <fcntl.h>
#include <gmock/gmock.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "samples.hpp"
#include "support/files.hpp"

namespace fluctus::test {
namespace {

/// What a script added to a page can use.
constexpr const char* browser_helpers = R"(<script>
const errors = [];
addEventListener('error', (event) => errors.push(event.message));
const chart = (title) => Object.values(Chart.instances).find((c) => c.options.plugins.title.text.startsWith(title));
const pixel = (c, x, y) => [...c.ctx.getImageData(x * c.currentDevicePixelRatio, y * c.currentDevicePixelRatio, 1, 1).data];
const colourAt = (c, x, y) => pixel(c, c.scales.x.getPixelForValue(x), c.scales.y.getPixelForValue(y));
const barColour = (c, value) => pixel(c, c.scales.bar.left + 20, c.scales.bar.getPixelForValue(value));
const pixelsPerUnit = (scale) => Math.abs(scale.getPixelForValue(1) - scale.getPixelForValue(0));
const answer = (values) => {
  const undrawn = [...document.querySelectorAll('canvas')].filter((canvas) => !Chart.getChart(canvas)).length;
  document.documentElement.textContent = '@' + JSON.stringify({errors, undrawn, ...values}) + '@';
};
</script>)";

class Browser : public testing::Test {
 protected:
  /// Opens the page in headless Chromium and gives `answer_` the properties of a JavaScript object.
  void open(std::string page, const std::string& question) {
    page.insert(page.find("<title>"), browser_helpers);
    page.insert(page.rfind("</body>"), "<script>answer(" + question + ");</script>");
    const int error = run_chromium(folder_.write("report.html", page));
    if (error == ENOENT) GTEST_SKIP() << "chromium is not on the PATH";
    std::stringstream dom;
    dom << std::ifstream(folder_ / "dom").rdbuf();
    std::string text;
    ASSERT_TRUE(std::getline(std::getline(dom, text, '@'), text, '@')) << "the page gave no answer";
    answer_ = nlohmann::json::parse(text);
    EXPECT_EQ(answer_.at("errors"), nlohmann::json::array());
    EXPECT_EQ(answer_.at("undrawn"), 0);
  }

  nlohmann::json answer_;

 private:
  int run_chromium(const std::filesystem::path& page) {
    std::vector<std::string> words{"chromium",
                                   "--headless",
                                   "--disable-gpu",
                                   "--disable-quic",
                                   "--no-first-run",
                                   "--disable-background-networking",
                                   "--disable-component-update",
                                   "--disable-sync",
                                   "--user-data-dir=" + (folder_ / "profile").string(),
                                   "--dump-dom",
                                   page.string()};
    if (geteuid() == 0) words.emplace_back("--no-sandbox");  // Chromium has no sandbox for root
    std::vector<char*> arguments(words.size() + 1, nullptr);
    std::transform(words.begin(), words.end(), arguments.begin(), [](std::string& word) { return word.data(); });
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, (folder_ / "dom").c_str(), O_WRONLY | O_CREAT, 0600);
    pid_t child = 0;
    const int error = posix_spawnp(&child, arguments[0], &files, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&files);
    if (error == 0) waitpid(child, nullptr, 0);
    return error;
  }

  ScratchFolder folder_;
};

TEST_F(Browser, TheFieldIsDrawnToScaleInTheColoursOfItsBar) {
  SampleFlow flow = ellipse_flow(64, 32);
  for (std::size_t node = 0; node < flow.mesh.points.size(); ++node) {
    flow.result.fields[0].values[node] = 1 + 0.5 * flow.mesh.points[node][0] + flow.mesh.points[node][1];
  }
  open(run_page({"</script><b>", {}, {}}, flow.solved()), R"(((c) => ({
    field: [colourAt(c, 0.1, 0.6), colourAt(c, 1.1, -0.3)], bar: [barColour(c, 1.65), barColour(c, 1.25)],
    sonic: colourAt(c, 0.6, -0.3), body: colourAt(c, 0.5, 0), title: document.querySelector('h1').textContent.length,
    stretch: pixelsPerUnit(c.scales.x) / pixelsPerUnit(c.scales.y)}))(chart('Mach number')))");
  if (IsSkipped() || HasFatalFailure()) return;
  EXPECT_EQ(answer_.at("field"), answer_.at("bar"));
  EXPECT_NE(answer_.at("field")[0], answer_.at("field")[1]);
  EXPECT_EQ(answer_.at("sonic"), nlohmann::json({0, 0, 0, 255}));
  EXPECT_EQ(answer_.at("body"), nlohmann::json({0xc9, 0xce, 0xd6, 255}));
  EXPECT_EQ(answer_.at("title"), 12);
  EXPECT_NEAR(answer_.at("stretch").get<double>(), 1, 0.005);
}

TEST_F(Browser, APlanformIsDrawnInTheColoursOfItsBar) {
  SampleFlow flow = wing_flow(64, 8);
  for (std::size_t node = 0; node < flow.mesh.points.size(); ++node) {
    flow.result.fields[1].values[node] = flow.mesh.points[node][0];
  }
  open(run_page({}, flow.solved()), R"(((c) => ({
    field: [colourAt(c, 0.1, 0.25), colourAt(c, 1.45, 1.2)], bar: [barColour(c, 0.25), barColour(c, 1.2)],
    ahead: colourAt(c, 1.4, 0.2)}))(chart('Pressure on the upper')))");
  if (IsSkipped() || HasFatalFailure()) return;
  EXPECT_EQ(answer_.at("field"), answer_.at("bar"));
  EXPECT_EQ(answer_.at("ahead"), nlohmann::json({255, 255, 255, 255}));
}

TEST_F(Browser, APolarHasALegendEntryForEachCurve) {
  open(polar_page({}, sample_polar()), "{legend: chart('Lift curve').legend.legendItems.map((item) => item.text)}");
  if (IsSkipped() || HasFatalFailure()) return;
  EXPECT_EQ(answer_.at("legend"), nlohmann::json({"M 0.7", "M 0.8", "Way back", "Not converged"}));
}

}  // namespace
}  // namespace fluctus::test

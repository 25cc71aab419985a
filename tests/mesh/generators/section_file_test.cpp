#include <fmt/core.h>
#include <rapidcheck.h>

#include "measures.hpp"
#include "mesh/generators/assembly.hpp"
#include "support/files.hpp"

namespace fluctus::test {
namespace {

using Pairs = std::vector<std::pair<double, double>>;

/// One surface of a cambered section with a blunt trailing edge, from the leading edge.
Pairs surface_points(int side, double base = 0.002) {
  Pairs points;
  for (int i = 0; i <= 30; ++i) {
    const double x = std::round((1 - std::cos(pi * i / 30)) * 5e5) / 1e6;
    points.emplace_back(x, std::round((side * (closed_naca0012(x) + base * x) + 0.08 * x * (1 - x)) * 1e6) / 1e6);
  }
  return points;
}

Pairs backwards(const Pairs& points) { return {points.rbegin(), points.rend()}; }

std::string lines_of(const Pairs& points, const std::string& form = "{0:.6f} {1:.6f}\n", double scale = 1) {
  std::string text;
  for (const auto& [x, y] : points) text += fmt::format(fmt::runtime(form), x * scale, y * scale);
  return text;
}

std::string selig(const std::string& form = "{0:.6f} {1:.6f}\n", double scale = 1) {
  return lines_of(backwards(surface_points(1)), form, scale) + lines_of(surface_points(-1), form, scale);
}

std::string replaced(std::string text, char from, char to) {
  std::replace(text.begin(), text.end(), from, to);
  return text;
}

std::string with_line(std::string text, int line, const std::string& content) {
  std::size_t start = 0;
  for (int i = 1; i < line; ++i) start = text.find('\n', start) + 1;
  return text.replace(start, text.find('\n', start) - start, content);
}

class SectionFile : public testing::Test {
 protected:
  MeshSpec file_with(const std::string& text) { return spec_of(folder_.write("a section.dat", text), {32, 8}); }

  double difference(const std::string& a, const std::string& b) {
    const Mesh first = closed_mesh(file_with(a));
    const Mesh second = closed_mesh(file_with(b));
    double largest = 0;
    for (std::size_t i = 0; i < 32; ++i) largest = std::max(largest, norm(first.points[i] - second.points[i]));
    return largest;
  }

 private:
  ScratchFolder folder_;
};

TEST_F(SectionFile, EveryFormGivesTheSameWall) {
  const Pairs upper = surface_points(1);
  const Pairs lower = surface_points(-1);
  std::string table;
  for (std::size_t i = 0; i < upper.size(); ++i) {
    table += fmt::format("{} {} {}\n", upper[i].first, upper[i].second, lower[i].second);
  }
  const std::vector<std::string> forms{
      "NACA 2412\n" + selig(),
      "2412\n" + selig() + "\n12% thick, from https://example.org\n1933",
      "\xEF\xBB\xBF# comment\r\n" + selig("\t{0}\t{1}  ! note\r\n"),
      "name\n 31. 31.\n\n" + lines_of(upper) + "\n" + lines_of(lower),
      "Upper surface\n" + lines_of(upper) + "Lower surface\n" + lines_of(lower),
      lines_of(backwards(lower)) + lines_of(upper),
      lines_of(backwards(upper)) + lines_of(backwards(lower)),
      lines_of(upper) + lines_of(backwards(lower)),
      "1 0\n" + selig() + "1 0\n",
      "variables=\"X\",\"Z\"\nzone T=\"a, b\" I=62\n" + selig(),
      "name\n-2.0 3.0 -2.5 3.5\n" + selig(),
      "x,y\n" + selig("{0},{1}\n"),
      selig("\"{0}\",\"{1}\"\n"),
      replaced(selig("{0};{1}\n"), '.', ','),
      replaced(selig("{0:.6E} {1:.6E}\n"), 'E', 'D'),
      selig("{0} {1}\n", 100),
      selig("{0} {1} 0\n"),
      selig("({0}, {1})\n"),
      selig("{0:.6f} {1} measured\n"),
      selig("{0} 2.5 {1}\n"),
      selig("{0} {1}\n{0} {1}\n"),
      "Chord(mm),250\nX(mm),Y(mm)\n" + selig("{0},{1}\n", 250) + ",\nCamber line,\nX(mm),Y(mm)\n0,0\n250,0\n",
      "y,x\n" + selig("{1},{0}\n"),
      "a section\n# Y/c  X/c\n" + selig("{1} {0}\n"),
      "VARIABLES = \"Z (mm)\", \"X (mm)\"\nZONE\n" + selig("{1} {0}\n", 100),
      "z;y;x\n" + selig("0;{1};{0}\n"),
      "y,x,source\n" + selig("{1:.6f},{0:.6f},measured\n"),
      "Clark Y\n" + selig(),
      selig() + "\nchanges:\n0.5000 0.0700 was 0.5000 0.0710\n",
      selig() + "\n0.5000 0.0700 was 0.5000 0.0710\n",
      selig() + "upper surface:\n0.5000 0.0700 was 0.5000 0.0710\n",
      selig() + "thickness and its place\n0.12 0.30\n",
      selig() + "\n1933\n",
      lines_of(upper) + "\n0.0 0.0 leading edge\n" + lines_of(lower),
      table};
  for (const std::string& form : forms) EXPECT_LT(difference(form, selig()), 1e-9) << form.substr(0, 80);
}

TEST_F(SectionFile, SharpTrailingEdgeMayBeListedOnce) {
  const std::string open = lines_of(backwards(surface_points(1, 0))) + lines_of(surface_points(-1, 0));
  EXPECT_LT(difference(with_line(open, 62, ""), open), 1e-9);
  EXPECT_TRUE(notes_of(file_with(open)).empty());
  EXPECT_THAT(notes_of(file_with(with_line(open, 62, ""))), ElementsAre(HasSubstr("line 61: the outline stops")));
}

TEST_F(SectionFile, SurfacesThatCrossSlightlyAtACuspAreParted) {
  Pairs upper = surface_points(1, 0);
  const Pairs lower = surface_points(-1, 0);
  upper[29].second = lower[29].second - 5e-5;
  const MeshSpec spec = file_with(lines_of(backwards(upper)) + lines_of(lower));
  EXPECT_THAT(notes_of(spec), ElementsAre(HasSubstr("moved the surfaces apart near x/c = 0.99")));
  EXPECT_FALSE(meshgen::find_fold(closed_mesh(spec)));
}

TEST_F(SectionFile, NotesSayWhatWasChanged) {
  EXPECT_THAT(notes_of(file_with(selig("{0} {1}\n", 100))),
              ElementsAre(HasSubstr("from chord 100"), HasSubstr("blunt trailing edge (0.4% of the chord)")));
}

TEST_F(SectionFile, SharpNoseAndRoundTailMesh) {
  Pairs biconvex;
  Pairs ellipse;
  for (int i = 0; i <= 80; ++i) {
    const double x = (1 + std::cos(pi * i / 40)) / 2;
    biconvex.emplace_back(x, (i < 40 ? 0.12 : -0.12) * x * (1 - x));
    ellipse.emplace_back(x, 0.06 * std::sin(pi * i / 40));
  }
  EXPECT_FALSE(meshgen::find_fold(closed_mesh(file_with(lines_of(ellipse)))));
  for (const Point& p : points_on(closed_mesh(file_with(lines_of(biconvex))), "airfoil")) {
    EXPECT_NEAR(std::abs(p[1]), 0.12 * p[0] * (1 - p[0]), 2e-4);
  }
}

TEST_F(SectionFile, RefusalsNameTheLineOrTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "no airfoil coordinates"},
      {lines_of(surface_points(1)), "only one surface"},
      {"1 0\n0.5 0.1\n0 0\n0.5 -0.1\n1 0\n", "at least 10"},
      {with_line(selig(), 1, "1.0 0.0o2"), "line 1: expected x and y"},
      {with_line(selig(), 1, "nan 0.002"), "line 1: expected x and y"},
      {with_line(selig(), 12, "oops"), "line 12: expected x and y"},
      {with_line(selig(), 12, "0.7 nan"), "line 12: expected x and y"},
      {with_line(selig(), 12, "0.7"), "line 12: expected x and y"},
      {with_line(selig(), 12, "0.703 0.53"), "line 12: the outline doubles back"},
      {with_line(selig(), 12, "70.3 0.053"), "line 12: x leaps"},
      {selig().substr(0, selig().find("0.500000 -")), "line 46: the outline stops"},
      {"31. 35.\n" + lines_of(surface_points(1)) + lines_of(surface_points(-1)), "counts 31 and 35 points, but 62"},
      {selig("{1} {0}\n"), "start the file with the line y,x"},
      {selig() + "flap\n" + selig(), "line 63: expected x and y"},
      {with_line(selig(), 32, "oops"), "line 32: expected x and y"},
      {selig() + "999.0 999.0\n" + selig(), "element 1 crosses element 2"}};
  for (const auto& [text, message] : cases) {
    EXPECT_THAT(refusal_of(file_with(text)), testing::AllOf(HasSubstr("a section.dat"), HasSubstr(message)));
  }
}

TEST_F(SectionFile, DamagedTextIsMeshedOrRefused) {
  const std::string clean = selig();
  EXPECT_TRUE(rc::check([&] {
    std::string text = clean;
    for (int edits = *rc::gen::inRange(1, 5); edits > 0; --edits) {
      const auto place = *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, text.size()));
      text[place] = *rc::gen::elementOf(std::string("0159-.,e \n#"));
    }
    const MeshSpec spec = file_with(text);
    const std::string refusal = refusal_of(spec);
    RC_ASSERT(refusal == "accepted" || refusal.starts_with(spec.shape));
  }));
}

TEST(SampleSections, MeshWithTheConformalMap) {
  SKIP_WITHOUT_TEST_DATA();
  for (const auto& file : std::filesystem::directory_iterator(data_path("airfoils"))) {
    if (file.path().stem() == "oneraM6_root_upper") {
      EXPECT_THAT(refusal_of(spec_of(file.path())), HasSubstr("only one surface"));
      continue;
    }
    const std::vector<double> angles = corner_angles(closed_mesh(spec_of(file.path(), {160, 32})));
    EXPECT_GT(angles[angles.size() / 100], 85) << file;
    EXPECT_GT(corner_angles(closed_mesh(spec_of(file.path(), {160, 32}, CellMix::tri))).front(), 27) << file;
  }
}

TEST(SampleSections, TabulatedNaca0012MatchesTheFormula) {
  SKIP_WITHOUT_TEST_DATA();
  for (const Point& p : points_on(closed_mesh(spec_of(data_path("airfoils/n0012_lednicer.dat"))), "airfoil")) {
    EXPECT_NEAR(std::abs(p[1]), closed_naca0012(p[0]), 2e-5) << p[0];
  }
}

}  // namespace
}  // namespace fluctus::test

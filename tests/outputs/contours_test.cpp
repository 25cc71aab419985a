#include "outputs/contours.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "base/point.hpp"
#include "outputs/sheet.hpp"

namespace fluctus {
namespace {

/// The square [-1, 1]^2 with a function on it.
struct SampledSquare {
  Mesh mesh;
  std::vector<Face> quads;
  std::vector<double> values;

  explicit SampledSquare(double (*function)(double, double)) {
    constexpr int n = 41;
    for (int j = 0; j < n; ++j) {
      for (int i = 0; i < n; ++i) {
        mesh.points.push_back({i / 20.0 - 1, j / 20.0 - 1, 0});
        values.push_back(function(mesh.points.back()[0], mesh.points.back()[1]));
        const Index node = j * n + i;
        if (i > 0 && j > 0) quads.push_back({{node - n - 1, node - n, node, node - 1}});
      }
    }
  }
};

double area_inside(const std::vector<Point>& loop) {
  EXPECT_EQ(loop.front(), loop.back());
  double area = 0;
  for (std::size_t i = 0; i + 1 < loop.size(); ++i) area += 0.5 * cross(loop[i], loop[i + 1])[2];
  return area;
}

double area_inside(const std::vector<Contour>& loops, const Mesh& mesh) {
  double area = 0;
  for (const Contour& loop : loops) {
    std::vector<Point> points;
    for (const Crossing& crossing : loop) points.push_back(crossing.in(mesh));
    area += area_inside(points);
  }
  return area;
}

TEST(Contours, AHillIsCircledAnticlockwise) {
  const SampledSquare hill([](double x, double y) { return -std::hypot(x, y); });
  const auto lines = contours(hill.quads, hill.values, -0.5);
  ASSERT_EQ(lines.size(), 1U);
  EXPECT_EQ(lines[0].front().in(hill.mesh), lines[0].back().in(hill.mesh));
  EXPECT_NEAR(area_inside(lines, hill.mesh), std::numbers::pi / 4, 5e-3);
}

TEST(Contours, ALinearFieldGivesOneExactLineEvenThroughNodes) {
  const SampledSquare ramp([](double x, double /*y*/) { return x; });
  for (const double level : {0.0, 0.123}) {
    const auto lines = contours(ramp.quads, ramp.values, level);
    ASSERT_EQ(lines.size(), 1U);
    EXPECT_EQ(lines[0].front().in(ramp.mesh)[1], 1);
    EXPECT_EQ(lines[0].back().in(ramp.mesh)[1], -1);
    for (const Crossing& crossing : lines[0]) EXPECT_NEAR(crossing.in(ramp.mesh)[0], level, 1e-14);
  }
}

TEST(Contours, AnUndefinedValueCountsAsLow) {
  const SampledSquare flat([](double x, double /*y*/) { return x > 0 ? 1.0 : std::nan(""); });
  const auto lines = contours(flat.quads, flat.values, 1);
  ASSERT_EQ(lines.size(), 1U);
  for (const Crossing& crossing : lines[0]) EXPECT_NEAR(crossing.in(flat.mesh)[0], 0.05, 1e-14);
}

TEST(Contours, FilledRegionsCloseAlongTheRimAndKeepTheirHoles) {
  const SampledSquare bowl([](double x, double y) { return std::abs(x) + std::abs(y); });
  const auto regions = filled_contours(bowl.quads, bowl.values, std::array{-1.0, 0.52, 1.52, 3.0});
  EXPECT_NEAR(area_inside(regions[0], bowl.mesh), 4, 1e-12);
  EXPECT_NEAR(area_inside(regions[1], bowl.mesh), 4 - 2 * 0.52 * 0.52, 1e-12);
  EXPECT_NEAR(area_inside(regions[2], bowl.mesh), 2 * 0.48 * 0.48, 1e-12);
  EXPECT_EQ(regions[2].size(), 4U);
  EXPECT_TRUE(regions[3].empty());
}

TEST(Sheet, OutlinesEncloseTheDualCellsOfTheirGroups) {
  const SampledSquare square([](double x, double y) { return (x > 0.01 ? 1.0 : 0.0) + (y > 0.01 ? 2 : 0); });
  const std::vector<Index> groups(square.values.begin(), square.values.end());
  const auto outlines = group_outlines(square.mesh, square.quads, groups);
  ASSERT_EQ(outlines.size(), 4U);
  for (const Outline& outline : outlines) {
    const double area = (outline.group % 2 == 1 ? 0.975 : 1.025) * (outline.group >= 2 ? 0.975 : 1.025);
    EXPECT_NEAR(area_inside(outline.points), area, 1e-12);
  }
}

TEST(Sheet, FacesThatLookAwayOrLieUnderOthersAreNotSeen) {
  Mesh mesh;
  const auto plate = [&](double x, double size, double z) {  // the top of a body: its normal points down
    const auto n = static_cast<Index>(mesh.points.size());
    mesh.points.insert(mesh.points.end(), {{x, 0, z}, {x, size, z}, {x + size, size, z}, {x + size, 0, z}});
    return Face{{n, n + 1, n + 2, n + 3}};
  };
  std::vector<Face> faces{plate(0, 1, 1), plate(0.2, 0.5, 0), plate(0.8, 0.5, 0), plate(2, 1, 0)};
  std::swap(faces[3].nodes[1], faces[3].nodes[3]);
  const auto from_above = visible_faces(mesh, faces, 2, 1);
  ASSERT_EQ(from_above.size(), 2U);
  EXPECT_EQ(from_above[0].nodes, faces[0].nodes);
  EXPECT_EQ(from_above[1].nodes, faces[2].nodes);
  const auto from_below = visible_faces(mesh, faces, 2, -1);
  ASSERT_EQ(from_below.size(), 1U);
  EXPECT_EQ(from_below[0].nodes, faces[3].nodes);
}

}  // namespace
}  // namespace fluctus

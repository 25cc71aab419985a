#include "post/contours.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

namespace fluctus {
namespace {

/// The square [-1, 1]^2 with a function on it.
struct SampledSquare {
  Mesh mesh;
  std::vector<Triangle> triangles;
  std::vector<double> values;

  explicit SampledSquare(double (*function)(double, double)) {
    constexpr int n = 41;
    std::vector<Face> quads;
    for (int j = 0; j < n; ++j) {
      for (int i = 0; i < n; ++i) {
        mesh.points.push_back({i / 20.0 - 1, j / 20.0 - 1, 0});
        values.push_back(function(mesh.points.back()[0], mesh.points.back()[1]));
        const Index node = j * n + i;
        if (i > 0 && j > 0) quads.push_back({{node - n - 1, node - n, node, node - 1}});
      }
    }
    triangles = triangles_of(quads);
  }
};

TEST(Contours, AHillIsCircledAnticlockwise) {
  const SampledSquare hill([](double x, double y) { return -std::hypot(x, y); });
  const auto lines = contours(hill.triangles, hill.values, -0.5);
  ASSERT_EQ(lines.size(), 1U);
  EXPECT_EQ(lines[0].front().in(hill.mesh), lines[0].back().in(hill.mesh));
  double area = 0;
  for (std::size_t i = 0; i + 1 < lines[0].size(); ++i) {
    const Point a = lines[0][i].in(hill.mesh);
    const Point b = lines[0][i + 1].in(hill.mesh);
    area += 0.5 * (a[0] * b[1] - a[1] * b[0]);
  }
  EXPECT_NEAR(area, std::numbers::pi / 4, 5e-3);
}

TEST(Contours, ALinearFieldGivesOneExactLineEvenThroughNodes) {
  const SampledSquare ramp([](double x, double /*y*/) { return x; });
  for (const double level : {0.0, 0.123}) {
    const auto lines = contours(ramp.triangles, ramp.values, level);
    ASSERT_EQ(lines.size(), 1U);
    EXPECT_EQ(lines[0].front().in(ramp.mesh)[1], 1);
    EXPECT_EQ(lines[0].back().in(ramp.mesh)[1], -1);
    for (const Crossing& crossing : lines[0]) EXPECT_NEAR(crossing.in(ramp.mesh)[0], level, 1e-14);
  }
}

TEST(Contours, AConstantOrUndefinedFieldHasNone) {
  const SampledSquare flat([](double x, double /*y*/) { return x > 0 ? 1.0 : std::nan(""); });
  EXPECT_TRUE(contours(flat.triangles, flat.values, 1).empty());
}

}  // namespace
}  // namespace fluctus

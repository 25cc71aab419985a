#include "outputs/surface.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

namespace fluctus {
namespace {

/// The faces of a circle in random order, turning clockwise as those of a body do.
Mesh shuffled_circle(int count) {
  Mesh mesh;
  Boundary wall{"wall", {}};
  for (int i = 0; i < count; ++i) {
    const double angle = 2 * std::numbers::pi * (i + 3) / count;
    mesh.points.push_back({std::cos(angle), std::sin(angle), 0});
    wall.faces.push_back({{(i + 1) % count, i, -1, -1}});
  }
  std::shuffle(wall.faces.begin(), wall.faces.end(), std::mt19937(1));
  mesh.boundaries = {wall};
  return mesh;
}

Problem with_types(const std::vector<BoundaryType>& types) {
  Problem problem;
  for (const BoundaryType type : types) problem.boundaries.emplace_back().type = type;
  return problem;
}

std::vector<Field> coordinates_as_fields(const Mesh& mesh) {
  std::vector<Field> fields{{"mach", {}}, {"cp", {}}};
  for (const Point& point : mesh.points) {
    fields[0].values.push_back(point[0]);
    fields[1].values.push_back(point[1]);
  }
  return fields;
}

TEST(Surface, AClosedWallRunsFromTheTrailingEdgeOverTheUpperSide) {
  const Mesh mesh = shuffled_circle(16);
  const auto rows = surface_rows(mesh, with_types({BoundaryType::wall}), coordinates_as_fields(mesh));
  ASSERT_EQ(rows.size(), 16U);
  for (int i = 0; i < 16; ++i) {
    EXPECT_NEAR(rows[i].point[0], std::cos(std::numbers::pi * i / 8), 1e-12);
    EXPECT_NEAR(rows[i].point[1], std::sin(std::numbers::pi * i / 8), 1e-12);
    EXPECT_EQ(rows[i].mach, rows[i].point[0]);
    EXPECT_EQ(rows[i].cp, rows[i].point[1]);
  }
}

TEST(Surface, OpenWallsRunDownstreamAndShareNoNode) {
  Mesh mesh;
  for (const double x : {3, 1, 0, 2, 4, 5}) mesh.points.push_back({x, 0, 0});
  mesh.boundaries = {{"front", {{{1, 2, -1, -1}}, {{3, 1, -1, -1}}}},
                     {"exit", {{{4, 5, -1, -1}}}},
                     {"back", {{{0, 4, -1, -1}}, {{3, 0, -1, -1}}}}};
  const Problem problem = with_types({BoundaryType::wall, BoundaryType::outlet, BoundaryType::wall});
  const auto rows = surface_rows(mesh, problem, coordinates_as_fields(mesh));
  ASSERT_EQ(rows.size(), 5U);
  for (int i = 0; i < 5; ++i) {
    EXPECT_EQ(rows[i].point[0], i);
    EXPECT_EQ(rows[i].boundary, i < 3 ? 0 : 2);
  }
}

TEST(Surface, OneBoundaryMayHoldSeveralBodies) {
  Mesh mesh = shuffled_circle(8);
  std::vector<Face> faces = mesh.boundaries[0].faces;
  for (int i = 0; i < 8; ++i) {
    mesh.points.push_back({mesh.points[i][0] - 5, mesh.points[i][1], 0});
    faces.push_back({{faces[i].nodes[0] + 8, faces[i].nodes[1] + 8, -1, -1}});
  }
  const auto curves = boundary_curves(mesh, faces);
  ASSERT_EQ(curves.size(), 2U);
  EXPECT_TRUE(curves[0].closed && curves[1].closed);
  EXPECT_THAT(curves[0].nodes, testing::AllOf(testing::SizeIs(8), testing::Each(testing::Ge(8))));
}

TEST(Surface, AModelEquationHasNoRows) {
  const Mesh mesh = shuffled_circle(8);
  EXPECT_TRUE(surface_rows(mesh, with_types({BoundaryType::wall}), {{"u", std::vector<double>(8)}}).empty());
}

TEST(Surface, CriticalPressureHasItsKnownValues) {
  EXPECT_NEAR(critical_cp(1, 1.4), 0, 1e-14);
  EXPECT_NEAR(critical_cp(0.8, 1.4), -0.4346, 1e-4);
}

}  // namespace
}  // namespace fluctus

#include "outputs/sections.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "base/point.hpp"
#include "fluctus/error.hpp"
#include "outputs/surface.hpp"

namespace fluctus {
namespace {

/// The wall of a swept wing with an elliptic section 20% thick, whose chord falls from 1 to 0.5. Cp falls by 1 for each
/// unit of height, so by Archimedes the force on a section is its area, upward, through its centre.
struct BuoyantWing {
  static constexpr int around = 200;
  static constexpr int rings = 5;
  Mesh mesh;
  Problem problem;
  Result result;

  BuoyantWing(UpAxis up, double tip) {
    mesh.dimension = 3;
    mesh.boundaries = {{"wing", {}}};
    problem.flow.up = up;
    problem.boundaries.resize(1);
    result.fields = {{"cp", {}}, {"mach", std::vector<double>(std::size_t{around} * rings)}};
    const WingAxes axes = wing_axes(up);
    for (int j = 0; j < rings; ++j) {
      const double station = j / (rings - 1.0);
      const double chord = 1 - station / 2;
      for (int i = 0; i < around; ++i) {
        const double angle = 2 * std::numbers::pi * i / around;
        Point& point = mesh.points.emplace_back();
        point[0] = station + chord * (1 + std::cos(angle)) / 2;
        point[axes.up] = 0.1 * chord * std::sin(angle);
        point[axes.span] = tip * station;
        result.fields[0].values.push_back(-point[axes.up]);
      }
    }
    for (int j = 0; j + 1 < rings; ++j) {
      for (int i = 0; i < around; ++i) add_face(j * around + i, j * around + (i + 1) % around);
    }
    // Normals point out of the fluid: on the upper side, down.
    const Face& top = mesh.boundaries[0].faces[around / 4];
    const Point& corner = mesh.points[top.nodes[0]];
    if (cross(mesh.points[top.nodes[1]] - corner, mesh.points[top.nodes[3]] - corner)[axes.up] > 0) {
      for (Face& face : mesh.boundaries[0].faces) std::swap(face.nodes[1], face.nodes[3]);
    }
  }

  void add_face(Index a, Index b) { mesh.boundaries[0].faces.push_back({{a, b, b + around, a + around}}); }
};

void expect_buoyancy(const Section& section, double tip, double angle) {
  const double chord = 1 - section.station / 2;
  const double force = 0.05 * std::numbers::pi * chord;
  EXPECT_NEAR(section.position, tip * section.station, 1e-12);
  EXPECT_NEAR(section.leading_edge, section.station, 1e-5);
  EXPECT_NEAR(section.chord, chord, 1e-5);
  EXPECT_NEAR(section.forces.cl, force * std::cos(angle), 1e-4);
  EXPECT_NEAR(section.forces.cd, force * std::sin(angle), 1e-4);
  EXPECT_NEAR(section.forces.cm, -force / 4, 1e-4);
  ASSERT_EQ(section.curves.size(), 1U);
  EXPECT_EQ(section.curves[0].front().point, section.curves[0].back().point);
}

TEST(Sections, ForcesAreExactForEitherUpAxisAndEitherSide) {
  for (const UpAxis up : {UpAxis::y, UpAxis::z}) {
    for (const double tip : {2.0, -2.0}) {
      BuoyantWing wing(up, tip);
      wing.result.alpha = 30;
      const auto sections = cut_sections(wing.mesh, wing.problem, wing.result, {0, 0.3, 0.5, 1});
      ASSERT_EQ(sections.size(), 4U);
      for (const Section& section : sections) expect_buoyancy(section, tip, std::numbers::pi / 6);
    }
  }
}

TEST(Sections, ACutAlongAGridLineHoldsEachNodeOnce) {
  const BuoyantWing wing(UpAxis::z, 2);
  for (const Section& section : cut_sections(wing.mesh, wing.problem, wing.result, {0, 0.5, 1})) {
    EXPECT_EQ(section.curves.at(0).size(), BuoyantWing::around + 1U);
  }
}

TEST(Sections, AStationOutsideTheWingIsRefused) {
  const BuoyantWing wing(UpAxis::z, 2);
  EXPECT_THROW(cut_sections(wing.mesh, wing.problem, wing.result, {44}), InputError);
}

TEST(Sections, AMeshWithoutWallsHasNone) {
  BuoyantWing wing(UpAxis::z, 2);
  wing.problem.boundaries[0].type = BoundaryType::farfield;
  EXPECT_TRUE(cut_sections(wing.mesh, wing.problem, wing.result, {0.5}).empty());
}

TEST(Surface, AWingHasOneRowForEachNode) {
  const BuoyantWing wing(UpAxis::z, 2);
  EXPECT_EQ(surface_rows(wing.mesh, wing.problem, wing.result.fields).size(), wing.mesh.points.size());
}

}  // namespace
}  // namespace fluctus

#include <cstdlib>

#include "measures.hpp"

namespace fluctus::test {
namespace {

TEST(Shapes, NamesAreKnownInAnyCase) {
  for (const ShapeHelp& shape : shape_list()) EXPECT_TRUE(is_shape_name(shape.name)) << shape.name;
  for (const char* name : {"NACA23012", "naca-2412", "naca 0012", "Box"}) EXPECT_TRUE(is_shape_name(name)) << name;
  for (const char* name : {"", "naca", "naca0012.dat", "naca64a410", "./box"})
    EXPECT_FALSE(is_shape_name(name)) << name;
}

TEST(Shapes, BoxFillsItsExtent) {
  for (const CellMix cells : all_mixes) {
    MeshSpec spec = spec_of("box", {5, 4}, cells);
    spec.extent = {-1, 2, 3, 5};
    const Mesh flat = closed_mesh(spec);
    EXPECT_EQ(flat.points.size(), 6U * 5);
    EXPECT_NEAR(measure_quality(flat).volume, 6, 1e-12);
    for (const Point& p : points_on(flat, "left")) EXPECT_EQ(p[0], -1);
    for (const Point& p : points_on(flat, "top")) EXPECT_EQ(p[1], 5);

    spec.size = {5, 4, 3};
    spec.extent = {-1, 2, 3, 5, 0, 4};
    const Mesh solid = closed_mesh(spec);
    EXPECT_NEAR(measure_quality(solid).volume, 24, 1e-12);
    EXPECT_THAT(boundary_names(solid), ElementsAre("left", "right", "bottom", "top", "back", "front"));
    for (const Point& p : points_on(solid, "front")) EXPECT_EQ(p[2], 4);
  }
  EXPECT_EQ(count_of(closed_mesh(spec_of("box", {2, 3, 4}, CellMix::tri)), CellType::tet), 6 * 24);
}

TEST(Shapes, BoxRefusesABadExtent) {
  MeshSpec spec = spec_of("box");
  spec.extent = {0, 1, 2, 2};
  EXPECT_THAT(refusal_of(spec), HasSubstr("y runs from 2 to 2"));
  spec.extent = {0, 1, 2};
  EXPECT_THAT(refusal_of(spec), HasSubstr("has 3 numbers"));
}

TEST(Shapes, CurvedWallsLieOnTheirCircles) {
  for (const CellMix cells : all_mixes) {
    for (const char* shape : {"cylinder", "bluff_body"}) {
      for (const Point& p : points_on(closed_mesh(spec_of(shape, {32, 8}, cells)), "wall"))
        EXPECT_NEAR(norm(p), 0.5, 1e-14);
    }
    const Mesh annulus = closed_mesh(spec_of("supersonic_vortex", {64, 4}, cells));
    EXPECT_NEAR(measure_quality(annulus).volume, pi / 4 * (1.384 * 1.384 - 1), 1e-4);
    for (const Point& p : points_on(annulus, "inner_wall")) EXPECT_NEAR(norm(p), 1, 1e-14);
    for (const Point& p : points_on(annulus, "inlet")) EXPECT_EQ(p[0], 0);
  }
}

TEST(Shapes, BluffBodyHoldsTheBowShockAtMach3) {
  // Billig's correlation for a cylinder of radius 0.5: a hyperbola whose asymptote has the Mach angle.
  const double standoff = 0.5 * 0.386 * std::exp(4.67 / 9);
  const double nose_radius = 0.5 * 1.386 * std::exp(1.8 / std::pow(2, 0.75));
  for (const Point& p : points_on(closed_mesh(spec_of("bluff_body", {32, 4})), "farfield")) {
    const double shock = -0.5 - standoff + 8 * nose_radius * (std::sqrt(1 + std::pow(p[1] / nose_radius, 2) / 8) - 1);
    EXPECT_LT(p[0], shock - 0.1);
  }
}

TEST(Shapes, ScramjetHasTheAreaOfItsPolygons) {
  constexpr double duct = 0.4 * 3.5 + 4.5 * 3.2 + 7.7 * 2.51 + 1.65 * 2.02 + 2.65 * 1.81;
  constexpr double strut = 7.7 * 1.4 + 1.65 * 1.3 - 4.85 * 0.85 - 0.5 * 0.5 - 4 * 0.95;
  for (const CellMix cells : all_mixes) {
    const Mesh mesh = closed_mesh(spec_of("scramjet", {48, 10}, cells));
    EXPECT_NEAR(measure_quality(mesh).volume, duct - strut, 1e-9);
    EXPECT_THAT(boundary_names(mesh), UnorderedElementsAre("inlet", "outlet", "wall", "strut_wall", "symmetry"));
    EXPECT_EQ(count_of(mesh, CellType::tri) > 0, cells != CellMix::quad);
    EXPECT_EQ(count_of(mesh, CellType::quad) > 0, cells != CellMix::tri);
  }
}

TEST(Shapes, MissingGmshIsExplained) {
  const char* found = std::getenv("PATH");
  const std::string path = found != nullptr ? found : "";
  setenv("PATH", "/nonexistent", 1);
  EXPECT_THAT([] { notes_of(spec_of("scramjet")); }, testing::ThrowsMessage<Error>(HasSubstr("apt install gmsh")));
  setenv("PATH", path.c_str(), 1);
}

}  // namespace
}  // namespace fluctus::test

#include "measures.hpp"
#include "mesh/generators/assembly.hpp"

namespace fluctus::test {
namespace {

MeshSpec swept_wing(CellMix cells, const std::string& section = "naca0012") {
  MeshSpec spec = spec_of("wing", {48, 10, 12}, cells);
  spec.wing = {1.5, 0.5, 30, section};
  return spec;
}

TEST(Wing, SurfaceIsThePlanformWithARoundTip) {
  const Mesh mesh = closed_mesh(swept_wing(CellMix::quad));
  EXPECT_THAT(boundary_names(mesh), UnorderedElementsAre("wing", "symmetry", "farfield"));
  for (const Point& p : points_on(mesh, "wing")) {
    const double y = std::min(p[1], 1.5);
    const double chord = 1 - y / 3;
    EXPECT_NEAR(std::hypot(p[2], p[1] - y), chord * closed_naca0012((p[0] - y * std::tan(pi / 6)) / chord), 2e-6);
  }
  for (const Point& p : points_on(mesh, "symmetry")) EXPECT_EQ(p[1], 0);
  for (const Point& p : points_on(mesh, "farfield")) EXPECT_GT(norm(p), 19);
}

TEST(Wing, HexesBecomeWedgesOnlyOnTheTipsAxis) {
  const Mesh mesh = closed_mesh(swept_wing(CellMix::quad));
  EXPECT_EQ(count_of(mesh, CellType::hex) + count_of(mesh, CellType::wedge), 48 * 10 * 12);
  EXPECT_EQ(count_of(mesh, CellType::wedge), 2 * 4 * 10);
  EXPECT_GT(measure_quality(mesh).scaled_jacobian.value, 0);
}

TEST(Wing, TetsConformAndFillTheSameSpace) {
  for (const char* section : {"naca0012", "naca6409"}) {
    const Mesh tets = closed_mesh(swept_wing(CellMix::tri, section));
    ASSERT_EQ(tets.blocks.size(), 1U);
    EXPECT_EQ(tets.blocks[0].type, CellType::tet);
    const double volume = measure_quality(closed_mesh(swept_wing(CellMix::quad, section))).volume;
    EXPECT_NEAR(measure_quality(tets).volume, volume, 1e-3 * volume);
  }
}

TEST(Wing, ExtremePlanformsDoNotFold) {
  for (const WingSpec& wing : {WingSpec{0.5, 0.05, 65}, WingSpec{15, 0.4, 0}, WingSpec{3, 1, -30}}) {
    for (const CellMix cells : {CellMix::quad, CellMix::tri}) {
      MeshSpec spec = spec_of("wing", {32, 8, 8}, cells);
      spec.wing = wing;
      EXPECT_FALSE(meshgen::find_fold(closed_mesh(spec))) << wing.semispan;
    }
  }
}

TEST(Wing, BadRequestsNameTheirCause) {
  EXPECT_THAT(refusal_of(spec_of("wing", {64, 16})), HasSubstr("must have 3 parts"));
  EXPECT_THAT(refusal_of(spec_of("wing", {65, 16, 16})), HasSubstr("even number"));
  MeshSpec spec = swept_wing(CellMix::quad);
  spec.wing.tip_chord = 0;
  EXPECT_THAT(refusal_of(spec), HasSubstr("mesh.wing.tip_chord"));
}

}  // namespace
}  // namespace fluctus::test

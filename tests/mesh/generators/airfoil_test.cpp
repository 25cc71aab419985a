#include <rapidcheck.h>

#include "measures.hpp"
#include "mesh/generators/airfoil_map.hpp"
#include "mesh/generators/assembly.hpp"
#include "mesh/generators/o_mesh.hpp"
#include "mesh/generators/section_formulas.hpp"

namespace fluctus::test {
namespace {

/// The mean line of a NACA section: its highest point.
meshgen::Complex camber_crest(const std::string& name) {
  const meshgen::Outline outline = meshgen::naca_outline(name);
  meshgen::Complex crest;
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const meshgen::Complex middle = (outline[i] + outline[outline.size() - 1 - i]) / 2.0;
    if (middle.imag() > crest.imag()) crest = middle;
  }
  return crest;
}

TEST(Airfoil, QuadsHaveTheSizeAskedFor) {
  const Mesh mesh = closed_mesh(spec_of("naca0012", {160, 32}));
  EXPECT_EQ(mesh.points.size(), 160U * 33);
  EXPECT_EQ(count_of(mesh, CellType::quad), 160 * 32);
  EXPECT_THAT(boundary_names(mesh), ElementsAre("airfoil", "farfield"));
}

TEST(Airfoil, WallNodesLieOnTheClosedSection) {
  for (const CellMix cells : all_mixes) {
    const std::vector<Point> wall = points_on(closed_mesh(spec_of("NACA 0012", {96, 16}, cells)), "airfoil");
    EXPECT_EQ(wall.size(), 96U);
    for (const Point& p : wall) EXPECT_NEAR(std::abs(p[1]), closed_naca0012(p[0]), 2e-6) << p[0];
    EXPECT_NEAR(std::min_element(wall.begin(), wall.end())->at(0), 0, 1e-9);
    EXPECT_NEAR(std::max_element(wall.begin(), wall.end())->at(0), 1, 1e-12);
  }
  EXPECT_THAT(notes_of(spec_of("naca0012")), ElementsAre(HasSubstr("blunt trailing edge (0.252% of the chord)")));
}

TEST(Airfoil, FarFieldIsACircleAtTheDistanceAskedFor) {
  MeshSpec spec = spec_of("naca4412", {64, 16});
  spec.farfield = 30;
  for (const Point& p : points_on(closed_mesh(spec), "farfield")) EXPECT_NEAR(norm(p - Point{0.5, 0, 0}), 30, 0.1);
}

TEST(Airfoil, QuadsAreOrthogonalAndSquareAtTheWall) {
  const Mesh mesh = closed_mesh(spec_of("naca4412", {160, 32}));
  const std::vector<double> angles = corner_angles(mesh);
  EXPECT_GT(angles[angles.size() / 100], 85);
  EXPECT_LT(angles[angles.size() * 99 / 100], 95);
  for (int i = 5; i < 155; ++i) {
    const double width = norm(mesh.points[i + 1] - mesh.points[i - 1]) / 2;
    EXPECT_NEAR(norm(mesh.points[i + 160] - mesh.points[i]) / width, 1, 0.15) << i;
  }
}

TEST(Airfoil, TrianglesAreWellShapedAndAsManyNodesAsQuads) {
  const Mesh mesh = closed_mesh(spec_of("naca2412", {160, 32}, CellMix::tri));
  EXPECT_EQ(count_of(mesh, CellType::quad), 0);
  EXPECT_NEAR(static_cast<double>(mesh.points.size()), 160 * 33, 160);
  const std::vector<double> angles = corner_angles(mesh);
  EXPECT_GT(angles.front(), 30);
  EXPECT_LT(angles.back(), 120);
}

TEST(Airfoil, HybridHasQuadsNearTheWallOnly) {
  const Mesh mesh = closed_mesh(spec_of("naca0012", {160, 32}, CellMix::hybrid));
  EXPECT_EQ(count_of(mesh, CellType::quad), 160 * 10);
  EXPECT_GT(count_of(mesh, CellType::tri), 0);
  for (const Index node : mesh.blocks.front().nodes) EXPECT_LT(norm(mesh.points[node] - Point{0.5, 0, 0}), 0.6);
}

TEST(Airfoil, SymmetricSectionHasMirroredCells) {
  for (const CellMix cells : all_mixes) {
    const Mesh mesh = closed_mesh(spec_of("naca0012", {48, 12}, cells));
    std::vector<Point> centres;
    for (const Block& block : mesh.blocks) {
      const std::size_t n = shape_of(block.type).nodes;
      for (std::size_t i = 0; i < block.nodes.size(); ++i) {
        if (i % n == 0) centres.emplace_back();
        centres.back() += (1.0 / static_cast<double>(n)) * mesh.points[block.nodes[i]];
      }
    }
    for (const Point& c : centres) {
      const auto mirrors = [&](const Point& d) { return std::abs(c[0] - d[0]) + std::abs(c[1] + d[1]) < 1e-9; };
      ASSERT_TRUE(std::any_of(centres.begin(), centres.end(), mirrors)) << c[0] << " " << c[1];
    }
  }
}

TEST(Airfoil, MapOfAJoukowskiSectionIsTheJoukowskiMap) {
  const meshgen::Complex centre(-0.1, 0.08);
  const auto exact = [&](double angle, double level) {
    const meshgen::Complex zeta = centre + (1.0 - centre) * std::polar(std::exp(level), angle);
    return (zeta + 1.0 / zeta + 2.0) / 4.0;
  };
  meshgen::Section section{"joukowski", {}, 0};
  for (int i = 0; i <= 1000; ++i) section.outline.push_back(exact(2 * pi * (i % 1000) / 1000, 0));
  const auto further_left = [](meshgen::Complex a, meshgen::Complex b) { return a.real() < b.real(); };
  section.nose =
      std::min_element(section.outline.begin(), section.outline.end(), further_left) - section.outline.begin();
  const meshgen::AirfoilMap map(section, true);
  for (const double level : {0.0, 0.05, 1.0, 3.0}) {
    for (int angle = 0; angle < 7; ++angle) EXPECT_LT(std::abs(map(angle, level) / exact(angle, level) - 1.0), 1e-4);
  }
}

TEST(Airfoil, FallbackMapFitsTheWallWithoutFolds) {
  std::vector<std::string> notes;
  const meshgen::AirfoilMap map(meshgen::make_section("naca0012", {}, notes), false);
  const Mesh mesh = meshgen::make_o_mesh({map, map.level_at(100), 64, 16, CellMix::quad, "airfoil"});
  EXPECT_FALSE(meshgen::find_fold(mesh));
  for (const Point& p : points_on(mesh, "airfoil")) EXPECT_NEAR(std::abs(p[1]), closed_naca0012(p[0]), 2e-6);
}

TEST(Airfoil, AnyUsualSectionMeshesAtAnySize) {
  EXPECT_TRUE(rc::check([] {
    const int digits = *rc::gen::inRange(0, 10) * 1000 + *rc::gen::inRange(2, 8) * 100 + *rc::gen::inRange(2, 31);
    MeshSpec spec = spec_of("naca" + std::to_string(10000 + digits).substr(1),
                            {*rc::gen::inRange(16, 100), *rc::gen::inRange(4, 40)}, *rc::gen::elementOf(all_mixes));
    spec.farfield = *rc::gen::element(2.0, 20.0, 100.0, 1e4);
    const Mesh mesh = closed_mesh(spec);
    RC_ASSERT(!meshgen::find_fold(mesh));
    RC_ASSERT(faces_of(mesh, "airfoil").size() == static_cast<std::size_t>(spec.size[0]));
  }));
}

TEST(Airfoil, NacaDigitsPlaceTheCamber) {
  EXPECT_NEAR(camber_crest("naca2412").real(), 0.4, 0.003);
  EXPECT_NEAR(camber_crest("naca2412").imag(), 0.02, 1e-6);
  EXPECT_NEAR(camber_crest("naca23012").imag(), 0.0184, 1e-4);
  EXPECT_NEAR(camber_crest("naca43012").imag(), 2 * 0.0184, 2e-4);
  for (const std::string line : {"10", "20", "30", "40", "50", "21", "31", "41", "51"}) {
    EXPECT_NEAR(camber_crest("naca2" + line + "12").real(), 0.05 * (line[0] - '0'), 0.003) << line;
  }
}

TEST(Airfoil, CstCoefficientsGiveTheirCurve) {
  MeshSpec spec = spec_of("cst", {64, 8});
  spec.cst = {{0.2, 0.1}, {-0.1}};
  for (const Point& p : points_on(closed_mesh(spec), "airfoil")) {
    if (p[0] < 0.01) continue;
    EXPECT_NEAR(p[1], std::sqrt(p[0]) * (1 - p[0]) * (p[1] > 0 ? 0.2 - 0.1 * p[0] : -0.1), 1e-6);
  }
  EXPECT_TRUE(notes_of(spec).empty());
  spec.cst = {{0.2, -0.3}, {-0.1}};
  EXPECT_THAT(refusal_of(spec), HasSubstr("surfaces cross"));
  spec.cst = {{0.2}, {}};
  EXPECT_THAT(refusal_of(spec), HasSubstr("mesh.cst.lower has 0 coefficients"));
}

TEST(Airfoil, BadRequestsNameTheirCause) {
  EXPECT_THAT(refusal_of(spec_of("naca012")), HasSubstr("four or five digits"));
  EXPECT_THAT(refusal_of(spec_of("naca0000")), HasSubstr("thickness"));
  EXPECT_THAT(refusal_of(spec_of("naca2012")), HasSubstr("second digit"));
  EXPECT_THAT(refusal_of(spec_of("naca65210")), HasSubstr("6-series"));
  EXPECT_THAT(refusal_of(spec_of("naca0012", {160})), HasSubstr("must have 2 parts"));
  EXPECT_THAT(refusal_of(spec_of("naca0012", {8, 8})), HasSubstr("too small"));
  EXPECT_THAT(refusal_of(spec_of("naca0012", {2000000000, 2000000000})), HasSubstr("too large"));
  EXPECT_THAT(refusal_of(spec_of("cylindre")), HasSubstr("no such file, and no shape"));
  MeshSpec spec = spec_of("naca0012");
  spec.farfield = 0.5;
  EXPECT_THAT(refusal_of(spec), HasSubstr("mesh.farfield"));
}

}  // namespace
}  // namespace fluctus::test

#include "mesh/prepare.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <random>

#include "mesh/boundary_sets.hpp"
#include "mesh/quality.hpp"
#include "support/input_error.hpp"
#include "support/meshes.hpp"

namespace fluctus {
namespace {

using test::unit_mesh;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

std::string refusal_of(Mesh mesh) {
  return test::input_error_of([&] { prepare_mesh(mesh); });
}

/// By the divergence theorem, so it is the volume only if the boundary is closed and points outward.
double enclosed_volume(const Mesh& mesh) {
  double flux = 0;
  const auto add = [&](const std::vector<Face>& faces) {
    for (const Face& face : faces)
      flux += dot(centre_of(mesh.points, face.nodes.data(), face.size()), face_normal(mesh.points, face));
  };
  for (const Boundary& boundary : mesh.boundaries) add(boundary.faces);
  add(unassigned_faces(mesh));
  return flux / mesh.dimension;
}

Mesh collapsed_cube(std::vector<Index> nodes) {
  Mesh mesh;
  mesh.dimension = 3;
  mesh.points = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}};
  mesh.blocks = {{CellType::hex, std::move(nodes)}};
  return mesh;
}

TEST(Prepare, OrientsCellsAndFacesOfEveryType) {
  std::mt19937 random(1);
  for (const CellType type : test::all_cell_types) {
    const Mesh clean = unit_mesh(type, 3);
    Mesh mesh = clean;
    for (std::size_t at = 0; at < mesh.blocks[0].nodes.size(); at += shape_of(type).nodes) {
      if (random() % 2 == 0) mirror_cell(type, &mesh.blocks[0].nodes[at]);
    }
    for (Face& face : mesh.boundaries[1].faces) {
      if (random() % 2 == 0) std::reverse(face.nodes.begin(), face.nodes.begin() + face.size());
    }
    prepare_mesh(mesh);
    EXPECT_EQ(mesh.blocks[0].nodes, clean.blocks[0].nodes);
    EXPECT_NEAR(measure_quality(mesh).volume, 1, 1e-13) << shape_of(type).name;
    EXPECT_NEAR(enclosed_volume(mesh), 1, 1e-13) << shape_of(type).name;
    EXPECT_TRUE(unassigned_faces(mesh).empty());
  }
}

TEST(Prepare, FindsFacesInNoSet) {
  Mesh mesh = unit_mesh(CellType::hex, 3);
  mesh.boundaries.erase(mesh.boundaries.begin());
  const std::vector<Face> faces = unassigned_faces(mesh);
  ASSERT_EQ(faces.size(), 9);
  for (const Face& face : faces) EXPECT_LT(face_normal(mesh.points, face)[0], 0);
}

TEST(Prepare, NamesTheFaultAndItsPlace) {
  const Mesh good = unit_mesh(CellType::tri, 4);
  const auto spoilt = [&](const auto& spoil) {
    Mesh mesh = good;
    mesh.label = "wing";
    spoil(mesh);
    return refusal_of(mesh);
  };
  EXPECT_THAT(spoilt([](Mesh& m) { m.points[7][1] = NAN; }), HasSubstr("wing: node 7 is at"));
  EXPECT_THAT(spoilt([](Mesh& m) { m.blocks[0].nodes[4] = 25; }), HasSubstr("names node 25, but there are 25"));
  EXPECT_THAT(spoilt([](Mesh& m) { m.boundaries[0].faces[0].nodes[0] = -3; }), HasSubstr("\"left\" names node -3"));
  EXPECT_THAT(spoilt([](Mesh& m) { m.points[12] = {0.9, 0.9, 0}; }), AllOf(HasSubstr("tangled"), HasSubstr("near (")));
  EXPECT_THAT(spoilt([](Mesh& m) { m.points[12] = m.points[13]; }), HasSubstr("degenerate"));
  EXPECT_THAT(spoilt([](Mesh& m) {
                m.blocks.push_back({CellType::tri, {6, 7, 12}});
              }),
              HasSubstr("more than two cells"));
  EXPECT_THAT(spoilt([](Mesh& m) {
                m.boundaries[0].faces[0] = {{0, 24, -1, -1}};
              }),
              HasSubstr("not a side of any cell"));
  EXPECT_THAT(spoilt([](Mesh& m) { m.points[12][2] = 0.1; }), HasSubstr("surface mesh"));
  EXPECT_THAT(spoilt([](Mesh& m) { m.blocks[0].nodes.pop_back(); }), HasSubstr("no multiple of 3"));
  EXPECT_THAT(spoilt([](Mesh& m) { m.dimension = 3; }), HasSubstr("3D mesh has tri cells"));
  EXPECT_THAT(spoilt([](Mesh& m) { m.blocks.clear(); }), HasSubstr("no 2D cells"));
}

TEST(Prepare, TakesAConcaveQuadButNotACrossedOne) {
  Mesh mesh;
  mesh.points = {{0, 0, 0}, {2, 0, 0}, {0.5, 0.5, 0}, {0, 2, 0}};
  mesh.blocks = {{CellType::quad, {0, 1, 2, 3}}};
  std::vector<std::string> notes;
  prepare_mesh(mesh, notes);
  EXPECT_THAT(notes, ElementsAre(HasSubstr("concave")));
  mesh.points[2] = {-1, 1, 0};
  mesh.points[3] = {1, 2, 0};
  EXPECT_THAT(refusal_of(mesh), HasSubstr("tangled"));
}

TEST(Prepare, TurnsAMeshInTheXzPlane) {
  const Mesh flat = unit_mesh(CellType::quad, 3);
  Mesh mesh = flat;
  for (Point& point : mesh.points) point = {point[0], -1, point[1]};
  prepare_mesh(mesh);
  EXPECT_EQ(mesh.points, flat.points);
}

TEST(Prepare, SimplifiesCollapsedCells) {
  struct Case {
    std::vector<Index> nodes;
    CellType type;
    double volume;
  };
  for (const Case& c :
       {Case{{0, 1, 2, 2, 4, 5, 6, 6}, CellType::wedge, 0.5}, Case{{0, 1, 2, 3, 4, 4, 7, 7}, CellType::wedge, 0.5},
        Case{{0, 1, 2, 3, 4, 4, 4, 4}, CellType::pyramid, 1.0 / 3},
        Case{{0, 1, 2, 2, 4, 4, 4, 4}, CellType::tet, 1.0 / 6}}) {
    Mesh mesh = collapsed_cube(c.nodes);
    prepare_mesh(mesh);
    ASSERT_EQ(mesh.blocks.size(), 1);
    EXPECT_EQ(mesh.blocks[0].type, c.type);
    EXPECT_NEAR(measure_quality(mesh).volume, c.volume, 1e-15);
  }
  Mesh square = unit_mesh(CellType::quad, 1);
  square.blocks[0].nodes = {0, 1, 3, 3, 0, 0, 3, 2};
  prepare_mesh(square);
  EXPECT_EQ(measure_quality(square).cells[0], 2);
  EXPECT_THAT(refusal_of(collapsed_cube({0, 1, 2, 3, 0, 1, 2, 3})), HasSubstr("degenerate"));
}

TEST(Prepare, SplitsAHexWithOneCollapsedEdgeAndKeepsItsSides) {
  Mesh mesh = collapsed_cube({0, 1, 2, 3, 4, 5, 6, 6});
  prepare_mesh(mesh);
  const MeshQuality quality = measure_quality(mesh);
  EXPECT_THAT(quality.cells, ElementsAre(0, 0, 2, 4, 0, 0));
  EXPECT_EQ(unassigned_faces(mesh).size(), 6);
  EXPECT_NEAR(quality.volume, 0.75, 1e-15);
}

TEST(Prepare, GivesEachBoundaryFaceToOneSet) {
  Mesh mesh = unit_mesh(CellType::quad, 2);
  std::vector<Face>& rest = mesh.boundaries[1].faces;
  rest.insert(rest.end(), mesh.boundaries[0].faces.begin(), mesh.boundaries[0].faces.end());
  mesh.boundaries.push_back({"interface", {{{1, 4, -1, -1}}}, 3});
  std::vector<std::string> notes;
  prepare_mesh(mesh, notes);
  ASSERT_EQ(mesh.boundaries.size(), 2);
  EXPECT_EQ(mesh.boundaries[0].faces.size(), 2);
  EXPECT_EQ(mesh.boundaries[1].faces.size(), 6);
  EXPECT_THAT(notes, ElementsAre(HasSubstr("\"interface\" lie between cells"), HasSubstr("such as \"left\"")));
  prepare_mesh(mesh, notes);
  EXPECT_EQ(notes.size(), 2);
}

TEST(NodeSets, TheSmallerSetTakesAFaceThatBothHold) {
  Mesh mesh = unit_mesh(CellType::quad, 1);
  mesh.boundaries.clear();
  add_node_set_boundaries(mesh, {{"walls", 1, {0, 1, 2, 3}}, {"inlet", 2, {0, 2}}, {"corner", 3, {3}}});
  ASSERT_EQ(mesh.boundaries.size(), 2);
  EXPECT_EQ(mesh.boundaries[0].faces.size(), 3);
  EXPECT_THAT(mesh.boundaries[1].faces[0].nodes, ElementsAre(2, 0, -1, -1));
}

TEST(Quality, FindsTheWorstCell) {
  Mesh mesh;
  mesh.points = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {5, 4, 0}, {5, 5, 0}, {9, 9, 0}};
  mesh.blocks = {{CellType::quad, {0, 1, 2, 3, 1, 4, 5, 2}}};
  const MeshQuality quality = measure_quality(mesh);
  EXPECT_DOUBLE_EQ(quality.volume, 5);
  EXPECT_DOUBLE_EQ(quality.scaled_jacobian.value, std::sqrt(0.5));
  EXPECT_DOUBLE_EQ(quality.aspect_ratio.value, std::sqrt(32));
  EXPECT_THAT(quality.scaled_jacobian.where, ElementsAre(3, 2.5, 0));
  EXPECT_THAT(quality.smallest_volume.where, ElementsAre(0.5, 0.5, 0));
  EXPECT_THAT(quality.high, ElementsAre(5, 5, 0));
  EXPECT_EQ(quality.unused_nodes, 1);
}

TEST(Quality, ARegularTetScoresOne) {
  Mesh mesh = collapsed_cube({});
  mesh.blocks = {{CellType::tet, {0, 2, 5, 7}}};
  prepare_mesh(mesh);
  EXPECT_NEAR(measure_quality(mesh).scaled_jacobian.value, 1, 1e-14);
}

}  // namespace
}  // namespace fluctus

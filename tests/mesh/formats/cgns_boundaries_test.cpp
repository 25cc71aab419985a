#include "cgns_sample.hpp"
#include "samples.hpp"

// Conditions, families and connections.
namespace fluctus::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

TEST(CgnsBoundaries, JoinsStructuredZonesAndNamesBoundariesByFamily) {
  CgnsSample sample(CG_FILE_HDF5);
  cg_family_write(sample.file, 1, "floor", &sample.last);
  cg_fambc_write(sample.file, 1, 1, "FamBC", BCWallInviscid, &sample.last);
  for (const bool first : {true, false}) {
    sample.add_zone(Structured, {3, 2}, {first ? 0.0 : 2.0, 0, 0});
    sample.add_condition("patch", FamilySpecified, PointRange, 2, {3, 1, 1, 1});
    sample.name_family("patch", first ? "floor" : "/base/floor");
    if (first) sample.add_condition("in", BCInflow, PointRange, 2, {1, 2, 2, 2}, EdgeCenter);
  }
  const Mesh mesh = sample.read();
  EXPECT_EQ(mesh.points.size(), 10);
  EXPECT_EQ(face_counts(mesh),
            (FaceCounts{{"floor", 4}, {"in", 2}, {"zone1_imin", 1}, {"zone2_jmax", 2}, {"zone2_imax", 1}}));
  EXPECT_EQ(declared_types(mesh), (BoundaryTypes{{"floor", "slip_wall"}, {"in", "inlet"}}));
}

TEST(CgnsBoundaries, FindsNestedFamiliesAndTheGroupsThatGmshNames) {
  CgnsSample sample;
  sample.add_quads(2, 1);
  sample.add_section("bars", BAR_2, {1, 2, 2, 3, 3, 6, 1, 4});
  sample.add_node("/base", "car", "Family_t");
  sample.add_node("/base/car", "hull", "Family_t");
  sample.add_node("/base/car/hull", "FamBC", "FamilyBC_t", "BCWall");
  sample.add_condition("a", FamilySpecified, PointRange, 2, {3, 4}, EdgeCenter);
  sample.name_family("a", "/base/car/hull");
  for (const auto& [curve, element, group] : {std::tuple("L_1", 5, "out"), std::tuple("L_2", 6, "in")}) {
    sample.add_condition(curve, FamilySpecified, PointRange, 2, {element, element}, CellCenter);
    sample.name_family(curve, curve);
    sample.add_node("/base", curve, "Family_t");
    for (const char* name : {"ends", group}) sample.add_node(std::string("/base/") + curve, name, "FamilyName_t", name);
  }
  const Mesh mesh = sample.read();
  EXPECT_EQ(face_counts(mesh), (FaceCounts{{"hull", 2}, {"out", 1}, {"in", 1}, {"", 2}}));
  EXPECT_EQ(declared_types(mesh), (BoundaryTypes{{"hull", "wall"}}));
}

TEST(CgnsBoundaries, AThinWallGivenByVerticesStaysOpen) {
  CgnsSample sample;
  sample.add_quads(4, 1, {0, -1, 0});
  sample.add_condition("plate", BCWall, PointList, 3, {7, 8, 9});
  sample.add_quads(4, 1);
  sample.add_condition("plate", BCWall, PointRange, 2, {2, 4});
  const Mesh mesh = sample.read();
  EXPECT_EQ(mesh.points.size(), 16);
  EXPECT_EQ(face_counts(mesh), (FaceCounts{{"plate", 4}, {"", 12}}));
}

TEST(CgnsBoundaries, AThinWallStaysOpenBetweenSidesThatNothingNames) {
  CgnsSample sample(CG_FILE_ADF, 3);
  for (const cgsize_t j : {2, 1}) {
    sample.add_zone(Structured, {5, 2, 2}, {0, 1.0 - j, 0});
    sample.add_condition("plate", BCWall, PointRange, 2, {2, j, 1, 4, j, 2});
  }
  EXPECT_EQ(face_counts(sample.read())["plate"], 4);
}

TEST(CgnsBoundaries, TheNodesOfAWholeLayerDoNotCloseItsCuts) {
  CgnsSample sample;
  for (const double x : {0, 2}) {
    sample.add_quads(2, 1, {x, 0, 0});
    sample.add_condition("sides", BCSymmetryPlane, PointRange, 2, {1, 6});
  }
  EXPECT_EQ(sample.read().points.size(), 10);
}

TEST(CgnsBoundaries, AWallBetweenCellsThatShareItsNodesIsRefused) {
  CgnsSample by_vertices;
  by_vertices.add_quads(4, 2);
  by_vertices.add_condition("plate", BCWall, PointList, 3, {7, 8, 9});
  EXPECT_THAT(by_vertices.refusal(), HasSubstr("wall \"plate\" runs between cells that share its nodes, near (1, 1)"));
  CgnsSample by_range;
  by_range.add_zone(Structured, {5, 3});
  by_range.add_condition("plate", BCWall, PointRange, 2, {2, 2, 4, 2});
  EXPECT_THAT(by_range.refusal(), HasSubstr("runs between cells"));
}

TEST(CgnsBoundaries, NamedSectionsComeBeforeTheGuessFromTheShape) {
  const auto ring_with = [](const char* inner, const char* outer) {
    CgnsSample sample;
    std::vector<Point> points;
    std::array<Sizes, 3> nodes;
    for (int k = 0; k < 16; ++k) points.push_back(ring_point(k % 8, k < 8 ? 0 : 2, 0));
    for (cgsize_t k = 1; k <= 8; ++k) {
      nodes[0].insert(nodes[0].end(), {k, k + 8, k % 8 + 9, k % 8 + 1});
      nodes[1].insert(nodes[1].end(), {k, k % 8 + 1});
      nodes[2].insert(nodes[2].end(), {k + 8, k % 8 + 9});
    }
    sample.add_points(Unstructured, {16, 8, 0}, points);
    sample.add_section("fluid", QUAD_4, nodes[0]);
    sample.add_section(inner, BAR_2, nodes[1]);
    sample.add_section(outer, BAR_2, nodes[2]);
    return face_counts(sample.read());
  };
  EXPECT_EQ(ring_with("model", "bar_tunnel"), (FaceCounts{{"model", 8}, {"bar_tunnel", 8}}));
  EXPECT_EQ(ring_with("BarElements 1", "Elem_BAR_2"), (FaceCounts{{"wall", 8}, {"farfield", 8}}));
}

TEST(CgnsBoundaries, AZonesNameGivesNoType) {
  CgnsSample sample;
  sample.add_zone(Structured, {3, 2}, {}, "wing");
  EXPECT_EQ(sample.read().source->boundary_types.at("wing_jmax"), no_boundary_type);
}

TEST(CgnsBoundaries, FaceCentresFindTheirSideInAThinZone) {
  struct Case {
    PointSetType_t form;
    GridLocation_t location;
    Sizes indices;
    int axis;
    double level;
    std::size_t faces;
  };
  for (const Case& given : {Case{PointRange, FaceCenter, {1, 1, 1, 1, 3, 1}, 0, 0, 3},
                            Case{PointRange, FaceCenter, {4, 1, 1, 4, 2, 1}, 0, 3, 2},
                            Case{PointRange, FaceCenter, {1, 1, 1, 3, 3, 1}, 2, 0, 9},
                            Case{PointRange, FaceCenter, {2, 1, 1, 3, 1, 1}, 1, 0, 2},
                            Case{PointRange, KFaceCenter, {1, 1, 1, 1, 3, 1}, 2, 0, 3},
                            Case{PointRange, CellCenter, {1, 3, 1, 3, 3, 1}, 1, 3, 3},
                            Case{PointList, JFaceCenter, {1, 4, 1, 3, 4, 1}, 1, 3, 2},
                            Case{PointList, FaceCenter, {1, 1, 2, 2, 2, 2}, 2, 1, 2},
                            Case{PointList, Vertex, {1, 1, 1, 1, 2, 1, 1, 1, 2, 1, 2, 2}, 0, 0, 1}}) {
    SCOPED_TRACE(testing::PrintToString(given.indices));
    CgnsSample sample(CG_FILE_ADF, 3);
    sample.add_zone(Structured, {4, 4, 2});
    sample.add_condition("in", BCInflow, given.form, static_cast<cgsize_t>(given.indices.size() / 3), given.indices,
                         given.location);
    const Mesh mesh = sample.read();
    EXPECT_EQ(face_counts(mesh)["in"], given.faces);
    for (const Face& face : mesh.boundaries[0].faces) {
      for (const Index node : face.nodes) EXPECT_EQ(mesh.points[node][given.axis], given.level);
    }
  }
}

TEST(CgnsBoundaries, AGuessedSideIsNotedUnlessTheInwardNormalTells) {
  for (const bool told : {false, true}) {
    CgnsSample sample(CG_FILE_ADF, 3);
    sample.add_zone(Structured, {4, 4, 2});
    sample.add_condition("in", BCInflow, PointRange, 2, {1, 1, 1, 1, 3, 1}, FaceCenter);
    if (told) cg_boco_normal_write(sample.file, 1, 1, 1, std::array{0, 0, 1}.data(), 0, RealSingle, nullptr);
    EXPECT_EQ(face_counts(sample.read())["zone1_kmin"], told ? 6 : 9);
    EXPECT_EQ(sample.notes.size(), told ? 0 : 1);
  }
}

TEST(CgnsBoundaries, ElementsListedWithoutALocationAreTakenWithANote) {
  CgnsSample sample;
  sample.add_quads(1, 1);
  sample.add_section("bars", BAR_2, {1, 2, 2, 4, 4, 3, 3, 1});
  sample.add_condition("lid", BCWall, PointList, 2, {4, 5});
  sample.add_condition("nothing", BCOutflow, PointList, 1, {1});
  EXPECT_EQ(face_counts(sample.read())["lid"], 2);
  EXPECT_THAT(sample.notes, testing::ElementsAre(HasSubstr("no GridLocation"), HasSubstr("\"nothing\" lists no face")));
}

TEST(CgnsBoundaries, AnAxisIsASymmetryLineIn2dAndClosesIn3d) {
  CgnsSample flat;
  flat.add_zone(Structured, {3, 2});
  flat.add_condition("axis", BCDegenerateLine, PointRange, 2, {1, 1, 3, 1});
  EXPECT_EQ(declared_types(flat.read()), (BoundaryTypes{{"axis", "symmetry"}}));

  CgnsSample sector(CG_FILE_ADF, 3);
  sector.add_points(Structured, {2, 2, 2, 1, 1, 1, 0, 0, 0},
                    {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0}, {0, 0, 0}, {1, 0, 0}, {0, 1, 1}, {1, 1, 1}});
  sector.add_condition("axis", BCSymmetryPolar, PointRange, 2, {1, 1, 1, 2, 1, 2});
  const Mesh mesh = sector.read();
  EXPECT_THAT(measure_quality(mesh).cells, testing::ElementsAre(0, 0, 0, 0, 1, 0));
  EXPECT_TRUE(declared_types(mesh).empty());
}

TEST(CgnsConnections, EachSideOfAPeriodicPairIsOneBoundary) {
  for (const bool from_both_sides : {false, true}) {
    CgnsSample sample;
    const auto connect = [&](const char* name, cgsize_t from, cgsize_t to) {
      sample.connect(name, sample.zone == 1 ? "zone1" : "zone2", {1, from, 3, from}, {1, to, 3, to});
      const std::array<float, 2> none{};
      cg_1to1_periodic_write(sample.file, 1, sample.zone, sample.last, none.data(), none.data(),
                             std::array{0.0F, static_cast<float>(to - from)}.data());
    };
    for (const double x : {0, 2}) {
      sample.add_zone(Structured, {3, 3}, {x, 0, 0});
      sample.add_condition("untyped", BCTypeUserDefined, PointRange, 2, {1, 1, 3, 1});
      connect("low", 1, 3);
      if (from_both_sides) connect("high", 3, 1);
    }
    const Mesh mesh = sample.read();
    const std::string high = from_both_sides ? "high" : "low_donor";
    EXPECT_EQ(mesh.points.size(), 15);
    EXPECT_EQ(face_counts(mesh), (FaceCounts{{"low", 4}, {high, 4}, {"zone1_imin", 2}, {"zone2_imax", 2}}));
    EXPECT_EQ(declared_types(mesh), (BoundaryTypes{{"low", "periodic"}, {high, "periodic"}}));
  }
}

TEST(CgnsConnections, ListsOfVerticesClaimOnlyTheFacesOfTheCut) {
  // The first zone's triangle has all its nodes on the cut, and its third edge on the outer boundary.
  CgnsSample sample;
  sample.add_points(Unstructured, {3, 1, 0}, {{0, 0, 0}, {2, 0, 0}, {1, 1, 0}});
  sample.add_section("fluid", TRI_3, {1, 2, 3});
  sample.add_section("floor", BAR_2, {1, 2});
  sample.add_section("cut", BAR_2, {2, 3, 3, 1});
  cg_conn_write(sample.file, 1, 1, "cut", Vertex, Abutting1to1, PointList, 3, Sizes{1, 2, 3}.data(), "zone2",
                Unstructured, PointListDonor, Integer, 3, Sizes{1, 2, 3}.data(), &sample.last);
  sample.add_points(Unstructured, {4, 2, 0}, {{0, 0, 0}, {2, 0, 0}, {1, 1, 0}, {1, 3, 0}});
  sample.add_section("fluid", TRI_3, {1, 3, 4, 3, 2, 4});
  EXPECT_EQ(face_counts(sample.read()), (FaceCounts{{"floor", 1}, {"", 2}}));
}

TEST(CgnsConnections, SidesThatDoNotMeetArePeriodicIfAlikeAndElseRefused) {
  CgnsSample apart;
  apart.add_zone(Structured, {3, 3});
  apart.connect("pitch", "zone1", {1, 1, 3, 1}, {1, 3, 3, 3});
  EXPECT_EQ(declared_types(apart.read()), (BoundaryTypes{{"pitch", "periodic"}, {"pitch_donor", "periodic"}}));
  EXPECT_THAT(apart.notes, Contains(HasSubstr("taken as periodic")));

  CgnsSample sliding;
  sliding.add_zone(Structured, {3, 3});
  sliding.add_zone(Structured, {3, 3}, {2, 0.5, 0});
  cg_conn_write_short(sliding.file, 1, 2, "slide", Vertex, Abutting, PointRange, 2, Sizes{1, 1, 1, 3}.data(), "zone1",
                      &sliding.last);
  EXPECT_THAT(sliding.refusal(), HasSubstr("slide: 2 of the 2 faces of this connection meet no face"));
  sliding.rewrite<char>("/base/zone2/ZoneGridConnectivity/slide", "C1", {'z'});
  EXPECT_THAT(sliding.refusal(), HasSubstr("zone \"z\", which is not in the base"));
}

TEST(CgnsConnections, OversetGridsAreRefused) {
  for (const std::string_view sign : {"holes", "fringe", "family"}) {
    CgnsSample sample;
    sample.add_zone(Structured, {3, 3});
    const Sizes side{1, 1, 1, 3};
    if (sign == "holes") cg_hole_write(sample.file, 1, 1, "hole", Vertex, PointList, 1, 1, side.data(), &sample.last);
    if (sign == "fringe") {
      cg_conn_write_short(sample.file, 1, 1, "rim", Vertex, Overset, PointRange, 2, side.data(), "zone1", &sample.last);
    }
    if (sign == "family") {
      sample.add_condition("rim", BCTypeUserDefined, PointRange, 2, side);
      sample.name_family("rim", "Overset");
    }
    EXPECT_THAT(sample.refusal(), HasSubstr("overset")) << sign;
  }
}

TEST(Convert, DeclaredTypesSurviveExodusAndSu2) {
  CgnsSample sample;
  sample.add_zone(Structured, {3, 3}, {}, "wing");
  sample.add_condition("a b", BCInflowSubsonic, PointRange, 2, {1, 1, 1, 3});
  sample.connect("pitch", "wing", {1, 1, 3, 1}, {1, 3, 3, 3});
  const BoundaryTypes types = sample.read().source->boundary_types;
  ASSERT_EQ(types.size(), 4);
  std::filesystem::path from = sample.path();
  for (const char* name : {"a.exo", "b.exo", "c.su2", "d.exo"}) {
    std::vector<std::string> notes;
    convert_mesh_file(from, sample.folder / name, notes);
    from = sample.folder / name;
    EXPECT_EQ(mesh_at(from).source->boundary_types, types) << name;
    if (from.extension() == ".su2") {
      EXPECT_THAT(notes, Contains(HasSubstr("a b (inlet)")));
    }
  }
}

}  // namespace
}  // namespace fluctus::test

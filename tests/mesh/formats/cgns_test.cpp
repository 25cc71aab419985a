#include "cgns_sample.hpp"

// Versions, zones and elements.
namespace fluctus::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

TEST(Cgns, ReadsFilesNewerThanTheLibrary) {
  for (const int storage : {CG_FILE_ADF, CG_FILE_HDF5}) {
    CgnsSample sample(storage);
    sample.add_zone(Structured, {3, 3});
    sample.rewrite<float>("/CGNSLibraryVersion", "R4", {4.5F});
    sample.rewrite<std::int64_t>("/base/zone1", "I8", {3, 3, 2, 2, 0, 0});
    EXPECT_THAT(measure_quality(sample.read()).cells, ElementsAre(0, 4, 0, 0, 0, 0));
  }
}

TEST(Cgns, ReadsMixedSectionsOf64BitsWithoutOffsets) {
  for (const int storage : {CG_FILE_ADF, CG_FILE_HDF5}) {
    CgnsSample sample(storage);
    sample.add_quads(2, 1);
    sample.rewrite<float>("/CGNSLibraryVersion", "R4", {3.3F});
    sample.rewrite<int>("/base/zone1/fluid", "I4", {MIXED, 0});
    sample.rewrite<std::int64_t>("/base/zone1/fluid/ElementRange", "I8", {1, 3});
    std::vector<std::int64_t> cells{QUAD_4, 1, 2, 5, 4, TRI_3, 2, 3, 6, TRI_3, 2, 6, 5};
    sample.rewrite("/base/zone1/fluid/ElementConnectivity", "I8", cells);
    EXPECT_THAT(measure_quality(sample.read()).cells, ElementsAre(2, 1, 0, 0, 0, 0));
    cells.pop_back();
    sample.rewrite("/base/zone1/fluid/ElementConnectivity", "I8", cells);
    EXPECT_THAT(sample.refusal(), HasSubstr("/base/zone1/fluid: the list of nodes ends before element 3"));
  }
}

TEST(Cgns, KnowsTheElementCodesOfVersion3Point0) {
  CgnsSample sample(CG_FILE_ADF, 3);
  sample.add_zone(Unstructured, {2, 2, 2});
  sample.add_section("fluid", HEXA_8, {1, 2, 4, 3, 5, 6, 8, 7});
  sample.rewrite<float>("/CGNSLibraryVersion", "R4", {3.0F});
  sample.rewrite<int>("/base/zone1/fluid", "I4", {HEXA_8 + 1, 0});
  EXPECT_THAT(measure_quality(sample.read()).cells, ElementsAre(0, 0, 0, 0, 0, 1));
}

TEST(Cgns, TakesMixedSectionsAndBoundariesByElementsNodesOrSections) {
  CgnsSample sample;
  for (int k = 0; k < 2; ++k) {
    sample.add_zone(Unstructured, {3, 2}, {2.0 * k, 0, 0});
    sample.add_section("edges", BAR_2, {1, 2, 2, 3, 1, 4, 3, 6});
    const Sizes cells{QUAD_4, 1, 2, 5, 4, TRI_3, 2, 3, 6, TRI_3, 2, 5, 6};
    cg_poly_section_write(sample.file, 1, sample.zone, "fluid", MIXED, 5, 7, 0, cells.data(), Sizes{0, 5, 9, 13}.data(),
                          &sample.last);
    sample.add_condition("bottom", BCWall, PointRange, 2, {1, 2}, EdgeCenter);
    sample.add_condition("top", BCFarfield, PointList, 3, {4, 5, 6});
  }
  const Mesh mesh = sample.read();
  EXPECT_THAT(measure_quality(mesh).cells, ElementsAre(4, 2, 0, 0, 0, 0));
  EXPECT_DOUBLE_EQ(measure_quality(mesh).volume, 4);
  EXPECT_EQ(face_counts(mesh), (FaceCounts{{"bottom", 4}, {"top", 4}, {"edges", 2}}));
  EXPECT_THAT(sample.notes, Contains(HasSubstr("\"edges\" lie between cells")));
}

TEST(Cgns, LeavesOutTheRind) {
  CgnsSample sample;
  sample.add_zone(Structured, {5, 3});
  cg_goto(sample.file, 1, "Zone_t", 1, "GridCoordinates_t", 1, "end");
  cg_rind_write(std::array{1, 1, 1, 0}.data());
  sample.rewrite<int>("/base/zone1", "I4", {3, 2, 2, 1, 0, 0});
  const Mesh mesh = sample.read();
  EXPECT_EQ(mesh.points.front(), (Point{1, 1, 0}));
  EXPECT_EQ(mesh.points.back(), (Point{3, 2, 0}));
}

TEST(Cgns, FollowsLinksAndDoesWithoutAMissingSolution) {
  for (const int storage : {CG_FILE_ADF, CG_FILE_HDF5}) {
    CgnsSample grid(storage);
    grid.add_zone(Structured, {3, 2});
    grid.read();
    CgnsSample sample(storage);
    cg_zone_write(sample.file, 1, "zone1", Sizes{3, 2, 2, 1, 0, 0}.data(), Structured, &sample.zone);
    cg_goto(sample.file, 1, "Zone_t", 1, "end");
    cg_link_write("GridCoordinates", "points.cgns", "/base/zone1/GridCoordinates");
    cg_link_write("FlowSolution", "gone.cgns", "/base/zone1/FlowSolution");
    EXPECT_THAT(sample.refusal(), HasSubstr("links to \"points.cgns\""));
    std::filesystem::copy_file(grid.path(), sample.folder / "points.cgns");
    EXPECT_EQ(sample.read().points.size(), 6);
  }
}

TEST(Cgns, NotesPhysicsThatItDoesNotApply) {
  CgnsSample sample;
  sample.add_zone(Structured, {3, 2});
  sample.add_condition("side", BCExtrapolate, PointRange, 2, {1, 1, 1, 2});
  sample.add_node("/base", "Axisymmetry", "Axisymmetry_t");
  sample.add_node("/base/zone1", "RotatingCoordinates", "RotatingCoordinates_t");
  sample.read();
  EXPECT_THAT(sample.notes,
              ElementsAre(HasSubstr("BCExtrapolate"), HasSubstr("--axisymmetric"), HasSubstr("rotating")));
}

TEST(Cgns, AFileCutShortIsRefused) {
  for (const int storage : {CG_FILE_ADF, CG_FILE_HDF5}) {
    CgnsSample sample(storage);
    sample.add_quads(30, 30);
    sample.read();
    const std::string whole = read_bytes(sample.path());
    for (const std::size_t size : {std::size_t{40}, std::size_t{150}, std::size_t{1000}, whole.size() / 2}) {
      EXPECT_THAT(refusal_of(whole.substr(0, size), "cut.cgns"), HasSubstr("cut short")) << size;
    }
  }
}

TEST(Cgns, NamesWhatIsWrong) {
  CgnsSample sample;
  sample.add_zone(Structured, {3, 2});
  sample.add_condition("lid", BCWall, PointRange, 2, {1, 2, 9, 2});
  EXPECT_THAT(sample.refusal(), HasSubstr("\"lid\" has the index 9"));
  sample.rewrite<int>("/base/zone1", "I4", {30000, 20000, 2, 1, 0, 0});
  EXPECT_THAT(sample.refusal(), HasSubstr("CoordinateX: there are 6 values for 600000000 points"));
  EXPECT_THAT(refusal_of("some text", "a.cgns"), HasSubstr("cannot open this as a CGNS file"));

  CgnsSample polyhedra;
  polyhedra.add_quads(1, 1);
  polyhedra.rewrite<int>("/base/zone1/fluid", "I4", {NGON_n, 0});
  EXPECT_THAT(polyhedra.refusal(), HasSubstr("polyhedra"));
}

}  // namespace
}  // namespace fluctus::test

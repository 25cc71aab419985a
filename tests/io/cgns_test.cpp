#include <cgnslib.h>

#include "expectations.hpp"
#include "mesh/source.hpp"

namespace fluctus::test {
namespace {

/// A 2D file whose zones are rectangles of 3 by 2 nodes, side by side.
class CgnsSample {
 public:
  explicit CgnsSample(int storage) {
    cg_set_file_type(storage);
    cg_open(path_.c_str(), CG_MODE_WRITE, &file);
    cg_base_write(file, "base", 2, 2, &last);
  }

  void add_zone(ZoneType_t type) {
    const std::vector<cgsize_t> size =
        type == Structured ? std::vector<cgsize_t>{3, 2, 2, 1, 0, 0} : std::vector<cgsize_t>{6, 3, 0};
    const float x = 2.0F * zone;
    cg_zone_write(file, 1, ("zone" + std::to_string(zone + 1)).c_str(), size.data(), type, &zone);
    cg_coord_write(file, 1, zone, RealSingle, "CoordinateX",
                   std::vector<float>{x, x + 1, x + 2, x, x + 1, x + 2}.data(), &last);
    cg_coord_write(file, 1, zone, RealSingle, "CoordinateY", std::vector<float>{0, 0, 0, 1, 1, 1}.data(), &last);
  }

  void add_condition(const char* name, BCType_t type, PointSetType_t form, cgsize_t count,
                     std::vector<cgsize_t> indices, GridLocation_t location = Vertex) {
    ASSERT_EQ(cg_boco_write(file, 1, zone, name, type, form, count, indices.data(), &last), CG_OK);
    ASSERT_EQ(cg_boco_gridlocation_write(file, 1, zone, last, location), CG_OK);
  }

  Mesh read() {
    cg_close(file);
    return mesh_at(path_);
  }

  int file = 0;
  int zone = 0;
  int last = 0;  ///< the number of what was last written

 private:
  ScratchFolder folder_;
  std::filesystem::path path_ = folder_ / "grid";
};

TEST(Cgns, JoinsStructuredZonesAndNamesBoundariesByFamily) {
  CgnsSample sample(CG_FILE_HDF5);
  cg_family_write(sample.file, 1, "floor", &sample.last);
  cg_fambc_write(sample.file, 1, 1, "FamBC", BCWallInviscid, &sample.last);
  for (const bool first : {true, false}) {
    sample.add_zone(Structured);
    sample.add_condition("patch", FamilySpecified, PointRange, 2, {3, 1, 1, 1});
    cg_goto(sample.file, 1, "Zone_t", sample.zone, "ZoneBC_t", 1, "BC_t", 1, "end");
    cg_famname_write("floor");
    if (first) sample.add_condition("in", BCInflow, PointRange, 2, {1, 2, 2, 2}, EdgeCenter);
  }
  const Mesh mesh = sample.read();
  EXPECT_EQ(mesh.points.size(), 10);
  EXPECT_EQ(face_counts(mesh),
            (FaceCounts{{"floor", 4}, {"in", 2}, {"zone1_imin", 1}, {"zone2_jmax", 2}, {"zone2_imax", 1}}));
  EXPECT_EQ(mesh.source->boundary_types, (std::map<std::string, std::string>{{"floor", "wall"}, {"in", "inlet"}}));
}

TEST(Cgns, TakesMixedSectionsAndBoundariesByElementsNodesOrSections) {
  CgnsSample sample(CG_FILE_ADF);
  for (int k = 0; k < 2; ++k) {
    sample.add_zone(Unstructured);
    const std::vector<cgsize_t> cells{QUAD_4, 1, 2, 5, 4, TRI_3, 2, 3, 6, TRI_3, 2, 5, 6};
    cg_poly_section_write(sample.file, 1, sample.zone, "fluid", MIXED, 1, 3, 0, cells.data(),
                          std::vector<cgsize_t>{0, 5, 9, 13}.data(), &sample.last);
    cg_section_write(sample.file, 1, sample.zone, "edges", BAR_2, 4, 7, 0,
                     std::vector<cgsize_t>{1, 2, 2, 3, 1, 4, 3, 6}.data(), &sample.last);
    sample.add_condition("bottom", BCWall, PointRange, 2, {4, 5}, EdgeCenter);
    sample.add_condition("top", BCFarfield, PointList, 3, {4, 5, 6});
  }
  const Mesh mesh = sample.read();
  EXPECT_THAT(measure_quality(mesh).cells, testing::ElementsAre(4, 2, 0, 0, 0, 0));
  EXPECT_DOUBLE_EQ(measure_quality(mesh).volume, 4);
  EXPECT_EQ(face_counts(mesh), (FaceCounts{{"bottom", 4}, {"top", 4}, {"edges", 2}}));
}

TEST(Cgns, NamesWhatIsWrong) {
  CgnsSample sample(CG_FILE_ADF);
  sample.add_zone(Structured);
  sample.add_condition("lid", BCWall, PointRange, 2, {1, 2, 9, 2});
  EXPECT_THAT(input_error_of([&] { sample.read(); }), testing::HasSubstr("\"lid\" has the index 9"));
  EXPECT_THAT(refusal_of("some text", "a.cgns"), testing::HasSubstr("cannot open this as a CGNS file"));
}

}  // namespace
}  // namespace fluctus::test

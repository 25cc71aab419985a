#include "expectations.hpp"
#include "samples.hpp"

namespace fluctus::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

class NeutralMapFile : public testing::Test {
 protected:
  Mesh read(const std::vector<SampleBlock>& blocks, const std::string& map) {
    folder_.write("grid.nmf", map);
    notes.clear();
    return read_mesh(folder_.write("grid.p2dfmt", plot3d_sample(blocks)), notes);
  }

  std::vector<std::string> notes;

 private:
  ScratchFolder folder_;
};

Point lattice_point(int i, int j, int k) { return {1.0 * i, 1.0 * j, 1.0 * k}; }

const SampleBlock channel{{5, 3}, lattice_point};

void expect_channel(const Mesh& mesh) {
  EXPECT_EQ(face_counts(mesh),
            (FaceCounts{{"subsonic_inflow_pt", 2}, {"back_pressure", 2}, {"symmetry_z", 6}, {"viscous_solid", 2}}));
  EXPECT_EQ(declared_types(mesh), (BoundaryTypes{{"subsonic_inflow_pt", "inlet"},
                                                 {"back_pressure", "outlet"},
                                                 {"symmetry_z", "symmetry"},
                                                 {"viscous_solid", "wall"}}));
  for (const Face& face : mesh.boundaries.back().faces) {
    const Point& start = mesh.points[face.nodes[0]];
    EXPECT_TRUE(start[1] == 0 && start[0] >= 1 && start[0] <= 2);
  }
}

TEST_F(NeutralMapFile, OneSideHasSeveralTypesInEveryFormOfTheMap) {
  const std::string& clean = neutral_map_sample;
  for (const std::string& map :
       {clean, replaced(clean, "\n", " \\\r\n"), replaced(clean, "'", ""), replaced(clean, "'", "\""),
        replaced(clean, "' ", "  ', "), replaced(clean, " ", "\t"), "A channel\n" + clean,
        replaced(clean, "1 2  2 4", "2 1  4 2 ! the plate"), replaced(clean, "'", "\u2019")}) {
    SCOPED_TRACE(map);
    expect_channel(read({channel}, map));
  }
  EXPECT_THAT(notes, Contains(HasSubstr("grid.nmf")));
  const auto extruded = [](int i, int j, int k) { return Point{1.0 * j, 1.0 * i, 1.0 * k}; };
  expect_channel(read({{{2, 5, 3}, extruded}}, clean));
  expect_channel(read({channel},
                      "1\n1 5 3 1\nsubsonic_inflow_pt 1 3 1 3 1 1\nback_pressure 1 4 1 3 1 1\nsymmetry_z 1 6 1 1 1 5\n"
                      "symmetry_z 1 5 1 1 1 2\nsymmetry_z 1 5 1 1 4 5\nviscous_solid 1 5 1 1 2 4\n"));
}

TEST_F(NeutralMapFile, FacesAreNumberedAsNasaDoesIn3d) {
  const Mesh mesh = read({{{3, 4, 5}, lattice_point}},
                         "1\n1 3 4 5\nWALL 1 1 1 3 1 4\nFARFIELD 1 2 1 2 1 4\nInflow 1 3 1 4 1 5\n5051 1 4 1 4 2 5\n"
                         "SYM_Y 1 5 1 5 1 3\nporous 1 6 1 5 1 2\nUNPROCESSED 1 6 1 5 2 3\n");
  EXPECT_EQ(face_counts(mesh), (FaceCounts{{"WALL", 6},
                                           {"FARFIELD", 3},
                                           {"Inflow", 12},
                                           {"5051", 9},
                                           {"SYM_Y", 8},
                                           {"porous", 4},
                                           {"block1_kmax", 3},
                                           {"block1_imax", 3},
                                           {"block1_jmax", 4}}));
  EXPECT_EQ(declared_types(mesh).size(), 5);
  EXPECT_THAT(notes, Contains(HasSubstr("\"porous\" is not known")));
}

TEST_F(NeutralMapFile, ConnectionsJoinAndAPlateBetweenBlocksStays) {
  const SampleBlock below{{5, 3}, [](int i, int j, int) { return lattice_point(i, j - 2, 0); }};
  const Mesh mesh = read({channel, below},
                         "2\n1 5 3 2\n2 5 3 2\nONE_TO_ONE 1 5 1 2 1 3  2 6 1 2 1 3 FALSE\n"
                         "tangency 1 5 1 2 3 5\ntangency 2 6 1 2 3 5\n"
                         "'one-to-one' 1 6 1 2 1 5  2 5 1 2 1 5 false\n");
  EXPECT_EQ(mesh.points.size(), 27);
  EXPECT_EQ(face_counts(mesh)["tangency"], 4);
  EXPECT_EQ(declared_types(mesh), (BoundaryTypes{{"tangency", "slip_wall"},
                                                 {"periodic_block1_jmax", "periodic"},
                                                 {"periodic_block2_jmin", "periodic"}}));
  EXPECT_THAT(notes, Contains(HasSubstr("line 7: the two sides of this connection lie apart")));
}

TEST_F(NeutralMapFile, PeriodicSidesAreSetsOfTheirOwn) {
  EXPECT_EQ(declared_types(read({channel}, "1\n1 5 3 2\nperiodic 1 5 1 2 1 5\nperiodic 1 6 1 2 1 5\n")),
            (BoundaryTypes{{"periodic_block1_jmin", "periodic"}, {"periodic_block1_jmax", "periodic"}}));
}

TEST_F(NeutralMapFile, NamesWhatIsWrong) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "line 1: there is no count of blocks"},
      {"1\n1 2 5 3\n", "line 3: expected a boundary's type"},
      {"1\n1 2 9 3\nwall 1 1 1 2 1 9\n", "line 2: block 1 has 2x9x3 points here, but 5x3x1 in the grid"},
      {"2\n1 2 5 3\n2 2 5 3\nwall 1 1 1 2 1 5\n", "this map is for 2 blocks, but the grid has 1"},
      {"1\n1 2 5 3\nwall 2 1 1 2 1 5\n", "line 3: the block's number is 2"},
      {"1\n1 2 5 3\nwall 1 7 1 2 1 5\n", "line 3: the face's number is 7"},
      {"1\n1 2 5 3\nwall 1 1 1 2 1 6\n", "line 3: the end in j is 6; it must be from 1 to 5"},
      {"1\n1 2 5 3\nwall 1 1 1 2 3 3\n", "line 3: j runs from 3 to 3"},
      {"1\n1 2 5 3\nwall 1 1 1 2 1\nwall", "line 3: expected the end in j"},
      {"1\n1 2 5 3\n'wall 1 1 1 2 1 5\n", "line 3: the type's quotation mark"},
      {"1\n1 2 5 3\n\nONE_TO_ONE 1 1 1 2 1 5\n", "line 4: a connection needs a second"},
      {"1\n1 2 5 3\nONE_TO_ONE 1 1 1 2 1 5 1 2 1 2 1 3\n", "line 3: the two sides of this connection have 4 and 2"},
      {"1\n1 2 5 3\nPATCHED 1 1 1 2 1 5\n", "line 3: patched and overset"}};
  for (const auto& bad : cases) {
    EXPECT_THAT(input_error_of([&] { read({channel}, bad.first); }), HasSubstr("grid.nmf: " + bad.second));
  }
  EXPECT_THAT(refusal_of(neutral_map_sample, "a.nmf"), HasSubstr("give the grid"));
}

}  // namespace
}  // namespace fluctus::test

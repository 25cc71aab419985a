#include "expectations.hpp"
#include "samples.hpp"

namespace fluctus::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

void expect_rectangle(const Mesh& mesh) {
  EXPECT_THAT(measure_quality(mesh).cells, ElementsAre(2, 1, 0, 0, 0, 0));
  EXPECT_DOUBLE_EQ(measure_quality(mesh).volume, 2);
  EXPECT_EQ(face_counts(mesh), (FaceCounts{{"inlet", 1}, {"wall", 5}}));
}

std::string as_utf16(const std::string& text) {
  std::string bytes = "\xff\xfe";
  for (const char c : text) bytes += {c, '\0'};
  return bytes;
}

TEST(Su2, ReadsFilesAsPeopleSaveThem) {
  const std::string& clean = su2_sample;
  const std::size_t points = clean.find("NPOIN");
  for (const std::string& text :
       {clean, as_utf16(replaced(clean, "\n", "\r\n")), replaced(clean, "\n", "\r"), replaced(clean, " ", "\t"),
        replaced(clean, "\n", " % note\n\n"), lower_case(clean), replaced(clean, "E+0", "D+0"),
        replaced(clean, "= ", " ="), clean.substr(points) + clean.substr(0, points),
        clean + "FFD_NBOX= 1\nFFD_CORNER_POINTS= 1\n0 0\n", replaced(clean, "NPOIN= 6", "NPOIN= 6 6"),
        "NZONE= 1\nIZONE= 1\n" + clean, replaced(clean, "MARKER_", "MARKER"), clean.substr(0, clean.size() - 1)}) {
    expect_rectangle(mesh_of(text));
  }
  EXPECT_THAT(mesh_of(clean).source->cell_ids, ElementsAre(ElementsAre(1, 3), ElementsAre(2)));
}

TEST(Su2, NotesOffsetsAndUnknownKeywords) {
  const ScratchFolder folder;
  std::vector<std::string> notes;
  const std::string keys = "AOA_OFFSET= 2.5\nAOS_OFFSET= 1\nFFD_NBOX= 0\nSCALE= 2\nNELEM";
  convert_mesh_file(folder.write("a.su2", replaced(su2_sample, "NELEM", keys)), folder / "b.su2", notes);
  EXPECT_THAT(notes, ElementsAre(HasSubstr("AOA_OFFSET= 2.5"), HasSubstr("AOS_OFFSET= 1"), HasSubstr("line 6")));
  EXPECT_EQ(mesh_at(folder / "b.su2").source->alpha_offset, 2.5);
}

TEST(Su2, UnusedNodesAreNotWritten) {
  const ScratchFolder folder;
  const std::string spare_first = replaced(gmsh_sample(2, Encoding::text), "$Nodes\n7\n", "$Nodes\n8\n5 9 9 0\n");
  std::vector<std::string> notes;
  convert_mesh_file(folder.write("a.msh", spare_first), folder / "a.su2", notes);
  EXPECT_THAT(notes, ElementsAre(HasSubstr("2 nodes")));
  EXPECT_EQ(mesh_at(folder / "a.su2").points.size(), 6);
  expect_rectangle(mesh_at(folder / "a.su2"));
}

TEST(Su2, NamesWhatIsWrong) {
  const auto with = [](std::string_view from, std::string_view to) {
    return refusal_of(replaced(su2_sample, from, to), "a.su2");
  };
  EXPECT_THAT(with("NELEM= 3", "NELEM= 900000000000"), HasSubstr("a.su2: line 3: 900000000000 cells are announced"));
  EXPECT_THAT(with("NELEM= 3", "NELEM= 2"), HasSubstr("line 6: expected a keyword"));
  EXPECT_THAT(with("NELEM= 3", "NELEM= 4"), HasSubstr("line 7: expected a cell's type"));
  EXPECT_THAT(with("5 1 2 5", "5 1 2 999999"), HasSubstr("999999"));
  EXPECT_THAT(with("5 1 2 5", "10 1 2 5"), HasSubstr("line 4: 10 is not the type of a 2D cell"));
  EXPECT_THAT(with("2.0 1.0", "nan 1.0"), HasSubstr("node 5 is at (nan, 1)"));
  EXPECT_THAT(with("2.0 1.0", "2,0 1,0"), HasSubstr("decimal point"));
  EXPECT_THAT(with("NMARK= 2", "NMARK= 3"), HasSubstr("expected marker 3 of 3"));
  EXPECT_THAT(with("NDIME", "NZONE= 2\nNDIME"), HasSubstr("several zones"));
}

TEST(Gmsh, ReadsBothVersionsAsTextAndInEitherByteOrder) {
  for (const int version : {2, 4}) {
    for (const Encoding encoding : {Encoding::text, Encoding::native, Encoding::swapped}) {
      const Mesh mesh = mesh_of(gmsh_sample(version, encoding));
      expect_rectangle(mesh);
      EXPECT_EQ(node_number(mesh, 6), 70);
      EXPECT_EQ(mesh.blocks[0].name, "fluid");
    }
    expect_rectangle(mesh_of(as_utf16(replaced(gmsh_sample(version, Encoding::text), "\n", "\r\n"))));
  }
}

std::string gmsh_triangle(const std::string& elements) {
  return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n6\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 .5 0 0\n5 .6 .6 0\n6 0 .5 0\n"
         "$EndNodes\n$Elements\n" +
         elements + "$EndElements\n";
}

TEST(Gmsh, UsesCornersAndCurveNumbersWhereNoGroupsAreGiven) {
  const Mesh mesh = mesh_of(gmsh_triangle("3\n1 8 2 0 7 1 2 4\n2 1 2 0 8 4 5\n3 9 2 0 1 1 2 3 4 5 6\n"));
  EXPECT_DOUBLE_EQ(measure_quality(mesh).volume, 0.5);
  EXPECT_EQ(face_counts(mesh), (FaceCounts{{"7", 1}, {"", 2}}));
}

TEST(Gmsh, TakesACellOfTwoGroupsOnce) {
  EXPECT_EQ(measure_quality(mesh_of(gmsh_triangle("2\n1 2 2 1 1 1 2 3\n2 2 2 2 1 1 2 3\n"))).cells[0], 1);
}

/// What Gmsh itself saves of a box with a periodic pair of sides.
class GmshOutput : public testing::Test {
 protected:
  std::filesystem::path save(const std::string& options, const std::string& geometry = "") {
    folder.write("box.geo", R"(SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1}; MeshSize{:} = 1; Periodic Surface{2} = {1} Translate{1, 0, 0};
Physical Surface("sides") = {1:6}; Physical Volume("fluid") = {1};
)" + geometry + "\n");
    const std::string command = "cd '" + folder.path().string() + "' && gmsh box.geo -3 -v 0 -o box.msh " + options;
    EXPECT_EQ(std::system(command.c_str()), 0) << command;
    return folder / "box.msh";
  }

  static void expect_box(const std::filesystem::path& path) {
    const Mesh mesh = mesh_at(path);
    EXPECT_NEAR(measure_quality(mesh).volume, 1, 1e-12);
    EXPECT_THAT(face_counts(mesh), ElementsAre(testing::Key("sides")));
  }

  ScratchFolder folder;
};

TEST_F(GmshOutput, AWholePartitionedMeshIsReadAndItsPiecesAreRefused) {
  for (const std::string format : {"-format msh22", "-format msh41 -bin"}) {
    expect_box(save(format + " -part 2 -part_ghosts"));
    save(format + " -part 2 -part_split");
    for (const char* piece : {"box_1.msh", "box_2.msh"}) {
      EXPECT_THAT(input_error_of([&] { mesh_at(folder / piece); }), HasSubstr("one piece")) << format << piece;
    }
  }
}

TEST_F(GmshOutput, CellsOfHighOrderAreReadCompleteOrNot) {
  const std::string hex =
      "Transfinite Curve{:} = 2; Transfinite Surface{:}; Recombine Surface{:}; Transfinite Volume{1};";
  expect_box(save("-order 5", hex + "Mesh.SecondOrderIncomplete = 1;"));
  expect_box(save("-order 6", hex));
  expect_box(save("-order 7", "Mesh.SecondOrderIncomplete = 1;"));
}

TEST(Gmsh, NamesWhatIsWrong) {
  EXPECT_THAT(refusal_of(gmsh_triangle("1\n1 1 2 1 1 1 2\n"), "a.msh"), HasSubstr("add a Physical Surface"));
  EXPECT_THAT(refusal_of(gmsh_triangle("1\n1 2 2 1 1 1 2 9\n"), "a.msh"), HasSubstr("line 15: there is no node 9"));
  EXPECT_THAT(refusal_of(gmsh_triangle("4000000000\n"), "a.msh"), HasSubstr("4000000000 elements are announced"));
  EXPECT_THAT(refusal_of("$MeshFormat\n4 0 8\n$EndMeshFormat\n", "a.msh"), HasSubstr("-format msh41"));
  EXPECT_THAT(refusal_of("(0 \"Fluent\")\n", "a.msh"), HasSubstr("Fluent"));
}

TEST(Formats, CaseFilesAndAirfoilsAreNoMeshes) {
  const ScratchFolder folder;
  for (const char* text : {"[flow]\nmach = 0.8\n", "1 0\n0.5 0.1\n0 0\n0.5 -0.1\n1 0\n",
                           "3 3\n0 0\n.5 .1\n1 0\n0 0\n.5 -.1\n1 0\n", "NACA 0012\n1.0 0.0\n", ""}) {
    EXPECT_FALSE(is_mesh_file(folder.write("input.dat", text))) << text;
  }
  EXPECT_FALSE(is_mesh_file(folder / "missing.su2"));
  EXPECT_TRUE(is_mesh_file(folder.write("input.dat", su2_sample)));
  expect_rectangle(mesh_of(su2_sample, "misnamed.exo"));
}

}  // namespace
}  // namespace fluctus::test

#include "expectations.hpp"

// Files that other tools wrote.
namespace fluctus::test {
namespace {

TEST(OtherTools, EveryMeshIsKnownByContentAndSurvivesConversion) {
  SKIP_WITHOUT_TEST_DATA();
  const ScratchFolder folder;
  for (const char* kind : {"exodus", "su2", "gmsh", "cgns", "plot3d"}) {
    for (const std::filesystem::path& path : std::filesystem::directory_iterator(data_path(kind))) {
      if (path.extension() == ".nmf") continue;  // a map of boundaries, and no mesh
      SCOPED_TRACE(path);
      std::filesystem::remove(folder / "mesh");
      std::filesystem::create_symlink(std::filesystem::absolute(path), folder / "mesh");
      Mesh mesh;
      const std::string outcome = input_error_of([&] { mesh = mesh_at(folder / "mesh"); });
      const bool surface = path.stem() == "m6_surface" || path.stem() == "aero_blunt_wedge_wall";
      ASSERT_THAT(outcome, testing::HasSubstr(surface ? "this is a surface mesh" : "(nothing was thrown)"));
      if (surface) continue;
      write_mesh(folder / "copy.exo", mesh);
      expect_same_mesh(mesh_at(folder / "copy.exo"), mesh);
    }
  }
  for (const std::filesystem::path& path : std::filesystem::directory_iterator(data_path("airfoils"))) {
    EXPECT_FALSE(is_mesh_file(path)) << path;
  }
}

TEST(OtherTools, BoundariesAreFound) {
  SKIP_WITHOUT_TEST_DATA();
  const std::map<std::string, FaceCounts> expected{
      {"exodus/sevenside.exo", {{"100", 4}, {"101", 4}, {"200", 1}, {"300", 2}}},
      {"exodus/Rect-tri3.exo", {{"30", 3}, {"40", 3}, {"100", 6}, {"200", 6}}},
      {"exodus/noh.exo", {{"10", 1}, {"20", 1}, {"30", 10}, {"40", 10}}},
      {"gmsh/inc-cylinder.msh", {{"wall", 28}, {"inlet", 52}, {"outlet", 19}}},
      {"cgns/mesh_wedge_inv.cgns", {{"inlet", 49}, {"lower", 74}, {"outlet", 49}, {"upper", 74}}},
      {"plot3d/vassberg_33x33.x", {{"wall", 32}, {"farfield", 32}}},
      {"plot3d/n0012_113-33.p3dfmt", {{"wall", 64}, {"farfield", 176}}},
      {"plot3d/nak_a_65.p3d", {{"wall", 64}, {"farfield", 188}}}};
  for (const auto& [name, counts] : expected) EXPECT_EQ(face_counts(mesh_at(data_path(name))), counts) << name;
}

TEST(OtherTools, ASetThatRunsBetweenCellsIsCountedWhole) {
  SKIP_WITHOUT_TEST_DATA();
  const SetSize set = measure_quality(mesh_at(data_path("exodus/nontrivial_elem_num_map.exo"))).sets[1];
  EXPECT_EQ(std::tie(set.label, set.listed, set.on_boundary), std::make_tuple("99", 9, 3));
}

}  // namespace
}  // namespace fluctus::test

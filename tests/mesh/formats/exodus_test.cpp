#include <netcdf.h>

#include "expectations.hpp"
#include "mesh/formats/exodus_layout.hpp"
#include "support/meshes.hpp"

namespace fluctus::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Snapshot flow_on(const Mesh& mesh, double time) {
  Snapshot step{time, {{"density", {}}, {"velocity_x", {}}, {"velocity_y", {}}}, {{"cl", 0.25 + time}}};
  if (mesh.dimension == 3) step.fields.push_back({"velocity_z", {}});
  for (const Point& point : mesh.points) {
    step.fields[0].values.push_back(1 + time + point[0] / 3);
    for (int d = 0; d < mesh.dimension; ++d) step.fields[1 + d].values.push_back(point[d]);
  }
  return step;
}

Solution solution_at(const std::filesystem::path& path) {
  std::vector<std::string> notes;
  return read_solution(path, notes);
}

/// Nodes 1 to 9 in three rows over the unit square.
Mesh square_with(const ExodusLayout& layout) {
  Mesh mesh;
  for (int node = 0; node < 9; ++node)
    mesh.points.push_back({std::fmod(node, 3) / 2, std::floor(node / 3.0) / 2, layout.coordinates - 2.0});
  Notes notes;
  fill_mesh(mesh, layout, notes);
  return mesh;
}

template <class Edit>
void edit_netcdf(const std::filesystem::path& path, const Edit& edit) {
  int file = 0;
  ASSERT_EQ(nc_open(path.c_str(), NC_WRITE, &file), NC_NOERR);
  edit(file);
  nc_close(file);
}

TEST(Convert, EveryCellTypeAndLongNamesSurviveExodusAndSu2) {
  const ScratchFolder folder;
  for (const CellType type : all_cell_types) {
    Mesh mesh = unit_mesh(type, 2);
    mesh.boundaries[0].name = "the <leading> edge of the fl\u00e4p, a name of well over 32 characters";
    for (const char* name : {"a.exo", "a.su2"}) {
      write_mesh(folder / name, mesh);
      const Mesh copy = mesh_at(folder / name);
      expect_same_mesh(copy, mesh);
      EXPECT_EQ(copy.blocks[0].nodes, mesh.blocks[0].nodes);
    }
  }
  EXPECT_THAT(input_error_of([&] { write_mesh(folder / "a.msh", unit_mesh(CellType::tri, 1)); }),
              HasSubstr(".exo, .su2 or .vtu"));
}

TEST(Solution, TheLastStepComesBackExactly) {
  const ScratchFolder folder;
  const Mesh mesh = unit_mesh(CellType::wedge, 2);
  const std::vector<Snapshot> steps{flow_on(mesh, 0), flow_on(mesh, 2)};
  write_solution(folder / "a.exo", mesh, steps);
  const Snapshot last = solution_at(folder / "a.exo").last;
  EXPECT_EQ(last.time, 2);
  EXPECT_EQ(last.global("cl"), 2.25);
  EXPECT_EQ(last.global("format_version"), 1);
  ASSERT_EQ(last.fields.size(), 4);
  for (const Field& field : steps[1].fields) EXPECT_EQ(last.field(field.name)->values, field.values);
}

TEST(Solution, ANewerOrCutOrPartialFileIsRefused) {
  const ScratchFolder folder;
  const Mesh mesh = unit_mesh(CellType::quad, 4);
  const auto path = folder / "a.exo";
  const auto refused = [&] { return input_error_of([&] { solution_at(path); }); };
  write_solution(path, mesh, std::vector{flow_on(mesh, 0)});
  const std::string whole = read_bytes(path);

  std::filesystem::resize_file(path, whole.size() - 1);
  EXPECT_THAT(refused(), HasSubstr("header announces at least " + std::to_string(whole.size())));

  folder.write("a.exo", std::string(whole).replace(12, 1, "\x7f"));  // the number of dimensions
  EXPECT_THAT(refused(), HasSubstr("header announces"));

  folder.write("a.exo", whole);
  edit_netcdf(path, [](int file) {
    int variable = 0;
    nc_inq_varid(file, "vals_glo_var", &variable);
    nc_put_var_double(file, variable, std::array{0.0, 2.0}.data());
  });
  EXPECT_THAT(refused(), HasSubstr("format_version 2"));

  folder.write("a.exo", whole);
  edit_netcdf(path, [](int file) {
    nc_redef(file);
    nc_def_dim(file, "num_processors", 4, nullptr);
  });
  EXPECT_THAT(refused(), HasSubstr("one of the 4 pieces"));
}

TEST(Exodus, FindsEdgesWhetherOrNotFlatCellsAreNumberedAsShells) {
  for (const int first_edge : {1, 3}) {
    for (const char* type : {"TRI3", "triangle", "TRISHELL3"}) {
      ExodusLayout layout;
      layout.coordinates = 3;
      layout.blocks = {{1, "", type, 2, 3, {1, 3, 9, 1, 9, 7}}};
      layout.side_sets = {{5, "left", {2}, {first_edge + 2}}};
      const Mesh mesh = square_with(layout);
      ASSERT_EQ(mesh.boundaries.size(), 1);
      EXPECT_THAT(mesh.boundaries[0].faces[0].nodes, ElementsAre(6, 0, -1, -1)) << type << first_edge;
    }
  }
}

TEST(Exodus, ASetOfTheTopsOfFlatCellsIsNoBoundary) {
  for (const ExodusBlock& block : {ExodusBlock{1, "", "TRI3", 2, 3, {1, 3, 9, 1, 9, 7}},
                                   ExodusBlock{1, "", "QUAD4", 2, 4, {1, 3, 6, 4, 4, 6, 9, 7}}}) {
    ExodusLayout layout;
    layout.coordinates = 3;
    layout.blocks = {block};
    layout.side_sets = {{1, "fluid", {1, 2}, {1, 1}},
                        {2, "left", {2}, {static_cast<Index>(block.nodes_per_element) + 2}}};
    EXPECT_THAT(square_with(layout).boundaries, ElementsAre(testing::Field(&Boundary::name, "left")));
  }
}

/// A group of two types of cell that shares its name with a boundary, and two boundaries that differ only in case.
Mesh mesh_with_clashing_names() {
  Mesh mesh{2, {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {2, 0.5, 0}}, {}, {}, "clash", {}};
  mesh.blocks = {{CellType::quad, {0, 1, 2, 3}, 1, "the duct"}, {CellType::tri, {1, 4, 2}, 1, "the duct"}};
  mesh.boundaries = {{"The_duct", {{{0, 1, -1, -1}}}, 1}, {"the_duct", {{{2, 3, -1, -1}}}, 2}};
  prepare_mesh(mesh);
  return mesh;
}

TEST(Exodus, BlocksAndSetsGetDistinctNames) {
  const ScratchFolder folder;
  write_mesh(folder / "a.exo", mesh_with_clashing_names());
  const Mesh copy = mesh_at(folder / "a.exo");
  EXPECT_EQ(copy.blocks[0].name, "the duct_quad");
  EXPECT_EQ(copy.blocks[1].name, "the duct_tri");
  EXPECT_EQ(face_counts(copy), (FaceCounts{{"The_duct", 1}, {"the_duct_2", 1}, {"", 3}}));
}

/// A clockwise second-order cell, an empty block and set, a block of bars, node sets, and ids of 64 bits.
ExodusLayout awkward_layout() {
  ExodusLayout layout;
  layout.coordinates = 3;
  layout.blocks = {{7, "nothing", "NULL", 0, 0, {}},
                   {0, "fluid", "quad9", 1, 9, {1, 7, 9, 3, 4, 8, 6, 2, 5}},
                   {3, "", "BAR2", 1, 2, {1, 3}}};
  layout.side_sets = {{9, "unused", {}, {}}, {5'000'000'000, "", {1}, {1}}};
  layout.node_sets = {{3, "", {3, 6, 9}, {}}, {4, "top", {7, 8, 9}, {}}};
  layout.node_ids = {90, 80, 70, 60, 50, 40, 30, 20, 1LL << 40};
  layout.element_ids = {12, 11};
  return layout;
}

TEST(Exodus, ASolutionKeepsTheFileAsItWasRead) {
  const ScratchFolder folder;
  const ExodusLayout given = awkward_layout();
  const Mesh mesh = square_with(given);
  EXPECT_EQ(face_counts(mesh), (FaceCounts{{"5000000000", 1}, {"3", 1}, {"nodeset_3", 1}, {"top", 1}}));
  Snapshot step = flow_on(mesh, 0);
  step.fields[1].values[4] = NAN;  // the solver does not use this node
  write_solution(folder / "a.exo", mesh, std::vector{step});

  const Solution solution = solution_at(folder / "a.exo");
  expect_same_mesh(solution.mesh, mesh);
  EXPECT_NEAR(solution.last.fields[1].values[4], 0.5, 1e-14);
  const ExodusLayout& kept = *kept_layout(solution.mesh);
  const auto same_block = [](const ExodusBlock& a, const ExodusBlock& b) {
    return a.id == b.id && a.name == b.name && a.type == b.type && a.nodes == b.nodes;
  };
  const auto same_set = [](const ExodusSet& a, const ExodusSet& b) {
    return a.id == b.id && a.name == b.name && a.entries == b.entries && a.sides == b.sides;
  };
  EXPECT_TRUE(std::equal(kept.blocks.begin(), kept.blocks.end(), given.blocks.begin(), given.blocks.end(), same_block));
  EXPECT_TRUE(std::equal(kept.side_sets.begin(), kept.side_sets.end(), given.side_sets.begin(), given.side_sets.end(),
                         same_set));
  EXPECT_TRUE(std::equal(kept.node_sets.begin(), kept.node_sets.end(), given.node_sets.begin(), given.node_sets.end(),
                         same_set));
  EXPECT_EQ(kept.node_ids, given.node_ids);
  EXPECT_EQ(kept.element_ids, given.element_ids);
  EXPECT_EQ(kept.flat_z, 1);
}

TEST(Exodus, AMeshChangedAfterReadingIsWrittenAsItNowIs) {
  const ScratchFolder folder;
  Mesh mesh = square_with(awkward_layout());
  mesh.boundaries[0].name = "inlet";
  write_mesh(folder / "a.exo", mesh);
  EXPECT_EQ(face_counts(mesh_at(folder / "a.exo")), face_counts(mesh));
}

TEST(Exodus, NamesWhatIsWrong) {
  const auto spoilt = [](const auto& spoil) {
    ExodusLayout layout = awkward_layout();
    spoil(layout);
    return input_error_of([&] { square_with(layout); });
  };
  EXPECT_THAT(spoilt([](ExodusLayout& l) { l.blocks[1].type = "NSIDED"; }), HasSubstr("type \"NSIDED\""));
  EXPECT_THAT(spoilt([](ExodusLayout& l) { l.blocks[1].nodes[8] = 10; }), HasSubstr("block 0 names node 10"));
  EXPECT_THAT(spoilt([](ExodusLayout& l) { l.side_sets[1].entries = {3}; }), HasSubstr("names element 3"));
  EXPECT_THAT(spoilt([](ExodusLayout& l) { l.side_sets[1].sides = {7}; }), HasSubstr("names side 7"));
  EXPECT_THAT(refusal_of("some text", "a.exo"), HasSubstr("cannot open this as an Exodus file"));
}

TEST(OtherReaders, MeshioAndVtkOpenSolutions) {
  const ScratchFolder folder;
  for (const CellType type : all_cell_types) {
    const Mesh mesh = unit_mesh(type, 2);
    for (const char* extension : {".exo", ".vtu"}) {
      write_solution(folder / (std::string(shape_of(type).name) + extension), mesh,
                     std::vector{flow_on(mesh, 0), flow_on(mesh, 1)});
    }
  }
  const Mesh clash = mesh_with_clashing_names();
  write_solution(folder / "clash.exo", clash, std::vector{flow_on(clash, 0)});
  const std::string command =
      "/usr/bin/python3 '" FLUCTUS_SOURCE_DIR "/tests/mesh/formats/open_solutions.py' '" + folder.path().string() + "'";
  const int status = WEXITSTATUS(std::system(command.c_str()));
  if (status == 77 || status == 127) GTEST_SKIP() << "needs python3-meshio and python3-vtk9";
  EXPECT_EQ(status, 0);
}

}  // namespace
}  // namespace fluctus::test

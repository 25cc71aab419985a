#include <exodusII.h>

#include "expectations.hpp"
#include "mesh/formats/exodus_handle.hpp"
#include "mesh/formats/netcdf_size.hpp"

// An Exodus file from another program goes through whole.
namespace fluctus::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Reals = std::vector<double>;
using Arrays = std::map<std::string, Reals>;

template <class Put>
void put_names(std::vector<std::string> names, const Put& put) {
  EXPECT_GE(put(pointers_to(names).data()), 0);
}

void put_variables(int file) {
  const std::map<ex_entity_type, std::vector<std::string>> variables{
      {EX_GLOBAL, {"load"}}, {EX_NODAL, {"Density", "heat"}}, {EX_ELEM_BLOCK, {"stress"}}, {EX_SIDE_SET, {"flux"}}};
  for (const auto& variable : variables) {
    const int count = static_cast<int>(variable.second.size());
    ex_put_variable_param(file, variable.first, count);
    put_names(variable.second, [&](char** list) { return ex_put_variable_names(file, variable.first, count, list); });
  }
  for (int step = 1; step <= 2; ++step) {
    const Reals values(6, 10.0 * step);
    ex_put_time(file, step, values.data());
    ex_put_glob_vars(file, step, 1, values.data());
    for (const int variable : {1, 2}) ex_put_var(file, step, EX_NODAL, variable, 1, 6, values.data());
    ex_put_var(file, step, EX_ELEM_BLOCK, 1, 7, 2, values.data());
    ex_put_var(file, step, EX_SIDE_SET, 1, 3, 1, values.data());
  }
}

/// Two quads with one of everything that a solver has no use for.
void write_rich_exodus(const std::filesystem::path& path, int storage, int word_size, std::int64_t mapped = 5) {
  int in_memory = sizeof(double);
  const int file = ex_create(path.c_str(), EX_CLOBBER | EX_MAPS_INT64_API | storage, &in_memory, &word_size);
  ex_set_max_name_length(file, 60);
  ex_init_params sizes{"rich", 2, 6, 0, 0, 0, 0, 2, 1, 1, 0, 0, 1, 1, 0, 0, 0, 1};
  ex_put_init_ext(file, &sizes);
  ex_put_coord(file, Reals{0, 1, 2, 0, 1, 2}.data(), Reals{0, 0, 0, 1, 1, 1}.data(), nullptr);
  put_names({"axial", "radial"}, [&](char** list) { return ex_put_coord_names(file, list); });
  ex_put_block(file, EX_ELEM_BLOCK, 7, "QUAD4", 2, 4, 0, 0, 1);
  ex_put_conn(file, EX_ELEM_BLOCK, 7, std::array{1, 2, 5, 4, 2, 3, 6, 5}.data(), nullptr, nullptr);
  ex_put_attr(file, EX_ELEM_BLOCK, 7, Reals{0.25, 0.5}.data());
  put_names({"a thickness with a name of over 32 letters"},
            [&](char** list) { return ex_put_attr_names(file, EX_ELEM_BLOCK, 7, list); });
  for (const ex_entity_type type : {EX_SIDE_SET, EX_NODE_SET, EX_ELEM_SET}) {
    ex_put_set_param(file, type, 3, 1, type == EX_SIDE_SET ? 2 : 1);
    ex_put_set(file, type, 3, std::array{1}.data(), type == EX_SIDE_SET ? std::array{4}.data() : nullptr);
    ex_put_set_dist_fact(file, type, 3, Reals{1.5, 2.5}.data());
  }
  ex_put_prop(file, EX_ELEM_BLOCK, 7, "MATERIAL", 42);
  ex_put_prop(file, EX_SIDE_SET, 3, "ROUGH", 1);
  ex_put_map(file, std::array<std::int64_t, 2>{2, 1}.data());
  ex_put_num_map(file, EX_ELEM_MAP, 9, std::array<std::int64_t, 2>{mapped, 6}.data());
  put_names({"made by hand"}, [&](char** list) { return ex_put_info(file, 1, list); });
  put_names({"mesher", "17", "today", "noon"},
            [&](char** list) { return ex_put_qa(file, 1, reinterpret_cast<char*(*)[4]>(list)); });
  put_variables(file);
  ex_close(file);
}

struct Content {
  Arrays numbers;
  std::map<std::string, std::vector<std::string>> texts;  ///< with each array's "name" attribute under its own name
};

Content content_of(const std::filesystem::path& path) {
  Content content;
  int file = 0;
  int count = 0;
  EXPECT_EQ(nc_open(path.c_str(), NC_NOWRITE, &file), NC_NOERR);
  nc_inq_nvars(file, &count);
  for (int id = 0; id < count; ++id) {
    std::array<char, NC_MAX_NAME + 1> name{};
    std::array<int, 4> dimensions{};
    nc_type type = NC_NAT;
    int rank = 0;
    nc_inq_var(file, id, name.data(), &type, &rank, dimensions.data(), nullptr);
    const std::size_t length = netcdf_length(file, name.data()).value_or(0);
    if (type != NC_CHAR) {
      nc_get_var_double(file, id, (content.numbers[name.data()] = Reals(length)).data());
      content.texts[name.data()] = {netcdf_text(file, id, "name")};
      continue;
    }
    std::string text(length, '\0');
    std::size_t width = 0;
    nc_get_var_text(file, id, text.data());
    nc_inq_dimlen(file, dimensions.at(rank - 1), &width);
    for (std::size_t at = 0; at < length; at += width) content.texts[name.data()].emplace_back(&text[at]);
  }
  nc_close(file);
  return content;
}

Snapshot uniform_step(const char* field, double value) { return {value, {{field, Reals(6, value)}}, {{"cl", value}}}; }

TEST(ExodusExtras, ConvertKeepsEveryArrayAndEveryStep) {
  const ScratchFolder folder;
  const int wide = EX_NETCDF4 | EX_NOCLASSIC | EX_ALL_INT64_DB;
  for (const auto& [storage, word_size, mapped] : {std::tuple<int, int, std::int64_t>(EX_LARGE_MODEL, 8, 5),
                                                   {EX_LARGE_MODEL, 4, 5},
                                                   {wide, 8, 5},
                                                   {wide, 8, 1LL << 40}}) {
    write_rich_exodus(folder / "in.exo", storage, word_size, mapped);
    std::vector<std::string> notes;
    convert_mesh_file(folder / "in.exo", folder / "out.exo", notes);
    Content given = content_of(folder / "in.exo");
    Content copy = content_of(folder / "out.exo");
    ASSERT_THAT(given.numbers["vals_sset_var1ss1"], ElementsAre(10, 20));
    EXPECT_EQ(copy.numbers, given.numbers);
    EXPECT_EQ(copy.texts["qa_records"].at(4), "Fluctus");
    copy.texts["qa_records"].resize(4);
    EXPECT_EQ(copy.texts, given.texts);
  }
  std::vector<std::string> notes;
  convert_mesh_file(folder / "in.exo", folder / "out.vtu", notes);
  EXPECT_THAT(notes, ElementsAre(HasSubstr("element variables")));
}

TEST(ExodusExtras, ASolutionCarriesTheLastStepOfItsMesh) {
  const ScratchFolder folder;
  write_rich_exodus(folder / "in.exo", EX_LARGE_MODEL, 8);
  write_solution(folder / "a.exo", mesh_at(folder / "in.exo"),
                 std::vector{uniform_step("density", 1), uniform_step("density", 2), uniform_step("density", 3)});
  Content solution = content_of(folder / "a.exo");
  EXPECT_THAT(solution.texts["name_nod_var"], ElementsAre("density", "heat"));
  EXPECT_THAT(solution.texts["name_glo_var"], ElementsAre("cl", "format_version", "load"));
  EXPECT_EQ(solution.numbers["vals_nod_var2"], Reals(18, 20));
  EXPECT_EQ(solution.numbers["vals_elem_var1eb1"], Reals(6, 20));
  EXPECT_THAT(solution.numbers["attrib1"], ElementsAre(0.25, 0.5));

  // A copy has the last step alone, and a run on it drops the old results but not what was carried.
  std::vector<std::string> notes;
  convert_mesh_file(folder / "a.exo", folder / "b.exo", notes);
  EXPECT_EQ(content_of(folder / "b.exo").numbers["vals_nod_var1"], Reals(6, 3));
  write_solution(folder / "c.exo", mesh_at(folder / "b.exo"), std::vector{uniform_step("u", 1)});
  EXPECT_THAT(content_of(folder / "c.exo").texts["name_nod_var"], ElementsAre("u", "heat"));
}

TEST(ExodusExtras, AMeshAloneHasNoVariables) {
  const ScratchFolder folder;
  write_rich_exodus(folder / "in.exo", EX_LARGE_MODEL, 8);
  write_mesh(folder / "in.exo", mesh_at(folder / "in.exo"));
  Content copy = content_of(folder / "in.exo");
  EXPECT_THAT(copy.numbers["dist_fact_ss1"], ElementsAre(1.5, 2.5));
  EXPECT_FALSE(copy.texts.contains("name_elem_var"));
}

TEST(ExodusExtras, ASolutionIsStillWrittenIfItsMeshHasGone) {
  const ScratchFolder folder;
  write_rich_exodus(folder / "in.exo", EX_LARGE_MODEL, 8);
  const Mesh mesh = mesh_at(folder / "in.exo");
  folder.write("in.exo", "something else");
  write_solution(folder / "a.exo", mesh, std::vector{uniform_step("density", 1)});
  expect_same_mesh(mesh_at(folder / "a.exo"), mesh);
  EXPECT_THAT(content_of(folder / "a.exo").texts["qa_records"].at(0), HasSubstr("input changed"));
}

}  // namespace
}  // namespace fluctus::test

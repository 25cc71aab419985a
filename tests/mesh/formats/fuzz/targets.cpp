#include <fmt/core.h>

#include <fstream>

#include "../samples.hpp"
#include "base/files/text_file.hpp"
#include "case/settings/case_file.hpp"
#include "fuzz.hpp"
#include "mesh/formats/measured_cp.hpp"
#include "mesh/formats/mesh_file.hpp"
#include "mesh/generators/section_file.hpp"
#include "mesh/prepare.hpp"
#include "mesh/quality.hpp"
#include "support/input_error.hpp"

namespace fluctus::fuzz {
namespace {

namespace fs = std::filesystem;
using test::Encoding;

/// A mesh that is accepted must be a valid one.
void parse_mesh(const fs::path& path) {
  std::vector<std::string> notes;
  Mesh mesh = read_mesh(path, notes);
  const double volume = measure_quality(mesh).volume;
  const std::string again = test::input_error_of([&] { prepare_mesh(mesh); });
  if (again != "(nothing was thrown)" || !(volume > 0) || measure_quality(mesh).volume != volume) {
    throw Error(fmt::format("a mesh of volume {} was accepted, and then: {}", volume, again));
  }
}

void parse_neutral_map(const fs::path& path) {
  const fs::path grid = fs::path(path).replace_extension(".p2d");
  std::ofstream(grid) << test::plot3d_sample({{{5, 3}, [](int i, int j, int) { return Point{1.0 * i, 1.0 * j, 0}; }}});
  try {
    parse_mesh(grid);
    fs::remove(grid);
  } catch (const InputError& error) {
    fs::remove(grid);
    throw InputError(fmt::format("{}: {}", path.string(), error.what()));  // the grid may be the one that is named
  }
}

void parse_airfoil(const fs::path& path) {
  std::vector<std::string> notes;
  meshgen::read_outline(path.string(), notes);
}

std::vector<std::string> su2_seeds() {
  return {test::su2_sample,
          "NDIME=3\nNELEM=4\n12 0 1 2 3 4 5 6 7\n14 4 5 6 7 8\n10 4 5 8 9\n13 0 1 10 4 5 11\nNPOIN=12\n0 0 0\n1 0 0\n1 "
          "1 0\n0 1 0\n"
          "0 0 1\n1 0 1\n1 1 1\n0 1 1\n.5 .5 2\n.5 -1 2\n.5 -1 0\n.5 -1 1\nNMARK=1\nMARKER_TAG=floor\nMARKER_ELEMS=2\n"
          "9 0 1 2 3\n5 0 1 10\n"};
}

std::vector<std::string> gmsh_seeds() {
  std::vector<std::string> seeds;
  for (const int version : {2, 4}) {
    for (const Encoding encoding : {Encoding::text, Encoding::native})
      seeds.push_back(test::gmsh_sample(version, encoding));
  }
  return seeds;
}

std::vector<std::string> plot3d_seeds() {
  const test::SampleBlock ring{{9, 3}, test::ring_point};
  const auto slab = [](int layers, double start) {
    return test::SampleBlock{{3, layers, 2}, [=](int i, int j, int k) {
                               return Point{start + i, 1.0 * j, 1.0 * k * (i + 1 - start / 2) + k * start * 1.5};
                             }};
  };
  return {test::plot3d_sample({ring}),
          test::plot3d_sample({ring}, {Encoding::swapped, true, true, true, true}),
          test::plot3d_sample({ring}, {Encoding::native, false}),
          test::plot3d_sample({slab(2, 0)}),
          test::plot3d_sample({slab(3, 0), slab(3, 2)}),
          test::plot3d_sample({slab(3, 0), slab(3, 2)}, {Encoding::native, true, true})};
}

std::vector<std::string> airfoil_seeds() {
  const auto row = [](int k, double side, const char* separator) {
    const double x = (1 - std::cos(std::numbers::pi * k / 10)) / 2;
    return fmt::format("{:.5f}{}{:.5f}\n", x, separator, side * 0.15 * std::sqrt(x) * (1.01 - x));
  };
  std::string selig = "a section\n";
  std::string lednicer = "a section\n11. 11.\n\n";
  std::string table = "# comment\nx,y\n";
  for (int k = -10; k <= 10; ++k) selig += row(k, k < 0 ? 1 : -1, " ");
  for (int k = -10; k <= 10; ++k) table += row(k, k < 0 ? -1 : 1, ",");
  for (int k = 0; k < 22; ++k) lednicer += row(k % 11, k < 11 ? 1 : -1, "\t");
  return {selig, lednicer, table};
}

std::vector<std::string> case_seeds() {
  std::vector<std::string> seeds;
  for (const fs::path& path : fs::directory_iterator(FLUCTUS_SOURCE_DIR "/inputs")) {
    if (path.extension() == ".toml") seeds.insert(seeds.end(), {read_text(path), case_text(read_case(path))});
  }
  std::sort(seeds.begin(), seeds.end());
  return seeds;
}

}  // namespace

std::vector<Target> targets() {
  return {{"mesh.su2", su2_seeds(), parse_mesh},
          {"mesh.msh", gmsh_seeds(), parse_mesh},
          {"grid.x", plot3d_seeds(), parse_mesh},
          {"mapped.nmf",
           {test::neutral_map_sample, "1\n1 5 3 1\nONE_TO_ONE 1 5 1 1 1 5 1 6 1 1 1 5 FALSE\nperiodic 1 3 1 3 1 1\n"},
           parse_neutral_map},
          {"airfoil.dat", airfoil_seeds(), parse_airfoil},
          {"cp.csv",
           {"VARIABLES = \"eta\", \"x/c\", \"Cp\"\nZONE T=\"a\"\n0.2 0.1 -1\n0.2 0.5 -0.4\n",
            "x;cp upper;cp lower\n0,1;-1;\n0,2;;0,3\n"},
           [](const fs::path& path) { parse_measured_cp(read_text(path), path.string()); }},
          {"case.toml", case_seeds(), [](const fs::path& path) { check_settings(read_case(path)); }}};
}

}  // namespace fluctus::fuzz

#include "studies/setup/boundaries.hpp"

#include <gmock/gmock.h>

#include "case/settings/case_file.hpp"
#include "mesh/prepare.hpp"
#include "mesh/source.hpp"
#include "studies/setup/boundary_names.hpp"
#include "studies/setup/setup.hpp"
#include "support/input_error.hpp"

namespace fluctus {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

Mesh mesh_of(const std::string& keys) {
  std::vector<std::string> notes;
  return load_mesh(parse_case("mesh = {" + keys + "}", "", {}), notes);
}

/// A square whose sides have these names, and the ids 1 to 4.
Mesh square(const std::vector<std::string>& names) {
  Mesh mesh = mesh_of("shape = 'box', size = '4x4'");
  for (std::size_t i = 0; i < names.size(); ++i) {
    mesh.boundaries[i].name = names[i];
    mesh.boundaries[i].id = static_cast<std::int64_t>(i) + 1;
  }
  mesh.boundaries.resize(names.size());
  return mesh;
}

TypedBoundaries typed(Mesh mesh, const std::string& keys) {
  const bool loose = add_unassigned_boundary(mesh, unassigned_faces(mesh));
  return type_boundaries(mesh, loose, parse_case("boundaries = {" + keys + "}", "", {}).boundaries);
}

TEST(BoundaryNames, PlainOnesGiveAType) {
  using enum BoundaryType;
  const std::vector<std::pair<BoundaryType, std::vector<std::string>>> cases{
      {wall, {"airfoil", "lower_wall", "WALL2", "BCWallViscous", "sidewall", "Wing Upper", "AirFoil", "no_slip_wall"}},
      {slip_wall, {"BCWallInviscid", "slip_wall", "SlipWall", "slipwall"}},
      {farfield, {"far", "Far-Field", "FARFIELD", "free stream", "FreeStream"}},
      {inlet, {"Inflow", "InFlow", "supersonic_inlet"}},
      {outlet, {"outlet_1", "EXIT"}},
      {symmetry, {"sym", "wing_symmetry", "SymmetryPlane"}}};
  for (const auto& [type, names] : cases) {
    for (const std::string& name : names) EXPECT_EQ(infer_boundary_type(name), type) << name;
  }
}

TEST(BoundaryNames, DoubtfulOnesGiveNone) {
  for (const char* name : {"", "lower", "tip", "patch_a", "farm", "asym", "swallow", "inlet_wall", "wing_wake"}) {
    EXPECT_EQ(infer_boundary_type(name), std::nullopt) << name;
  }
}

TEST(BoundaryTypes, ComeFromNameOrIdAndTheLaterWins) {
  const TypedBoundaries result =
      typed(square({"wall", "far", "Tip", ""}), "tip = 'outlet', 4 = 'inlet', far = 'wall', 2 = 'symmetry'");
  std::vector<BoundaryType> types;
  for (const BoundarySetting& setting : result.settings) types.push_back(setting.condition.type);
  using enum BoundaryType;
  EXPECT_THAT(types, ::testing::ElementsAre(wall, symmetry, outlet, inlet));
  EXPECT_THAT(result.reasons, ::testing::ElementsAre("inferred from the name", "", "", ""));
}

TEST(BoundaryTypes, WhatTheFileDeclaresComesBeforeTheName) {
  Mesh mesh = square({"wall", "far", "inlet", "outlet"});
  const auto source = std::make_shared<MeshSource>();
  source->boundary_types = {{"wall", "symmetry"}, {"far", "outlet"}};
  mesh.source = source;
  const TypedBoundaries result = typed(mesh, "far = 'inlet'");
  EXPECT_EQ(result.settings[0].type, BoundaryType::symmetry);
  EXPECT_EQ(result.settings[1].type, BoundaryType::inlet);
}

TEST(BoundaryTypes, TheErrorShowsWhatToType) {
  const Mesh mesh = square({"wall", "tip", "it's $here"});
  EXPECT_THAT(
      test::input_error_of([&] { typed(mesh, ""); }),
      AllOf(HasSubstr("side set 2 (\"tip\") has no boundary type; it has 4 faces near ("), HasSubstr("in no set"),
            HasSubstr("--bc tip=wall --bc 'it'\\''s $here=wall' --bc unassigned=wall")));
  EXPECT_EQ(typed(mesh, "tip = 'wall', 3 = 'wall', unassigned = 'outlet'").settings.at(3).type, BoundaryType::outlet);
  EXPECT_THAT(test::input_error_of([&] { typed(mesh, "tipp = 'wall'"); }), HasSubstr("did you mean tip?"));
}

TEST(BoundaryTypes, DataMustFitTheType) {
  const auto error = [](const std::string& keys) {
    return test::input_error_of([&] { typed(square({"wall", "far", "inlet", "outlet"}), keys); });
  };
  EXPECT_THAT(error("outlet.total_pressure = 1"), HasSubstr("only an inlet"));
  EXPECT_THAT(error("wall.pressure = 1"), HasSubstr("takes no"));
  EXPECT_THAT(error("inlet.direction = [1, 0, 0]"), HasSubstr("2 components"));
  EXPECT_THAT(error("inlet.direction = [0, 0]"), HasSubstr("not be zero"));
}

TEST(FreeStream, SurroundsAClosedBodyOnly) {
  const auto is_body = [](const Mesh& mesh, const std::string& keys) {
    return is_body_in_free_stream(mesh, typed(mesh, keys).settings);
  };
  const Mesh airfoil = mesh_of("shape = 'naca0012', size = '32x8'");
  EXPECT_TRUE(is_body(airfoil, ""));
  EXPECT_FALSE(is_body(airfoil, "farfield = 'inlet'"));
  EXPECT_FALSE(is_body(airfoil, "farfield = 'wall', airfoil = 'farfield'"));
  EXPECT_FALSE(is_body(square({"wall", "far1", "far2", "far3"}), ""));
  EXPECT_FALSE(is_body(square({"far0", "far1", "far2", "far3"}), ""));
}

}  // namespace
}  // namespace fluctus

#include "mesh/interpolate.hpp"

#include <gmock/gmock.h>

#include <numbers>

#include "support/input_error.hpp"
#include "support/meshes.hpp"

namespace fluctus {
namespace {

double linear(const Point& p) { return 1 + 2 * p[0] - 3 * p[1] + 5 * p[2]; }

std::vector<Field> linear_field(const Mesh& mesh) {
  Field field{"u", {}};
  for (const Point& point : mesh.points) field.values.push_back(linear(point));
  return {field};
}

/// Two strips of cells above and below a cambered plate of thickness 0.0002. Nodes alternate between the strips.
Mesh around_thin_plate(int cells, double first_height) {
  Mesh mesh;
  mesh.blocks = {{CellType::quad, {}}};
  for (int i = 0; i <= cells; ++i) {
    const double x = double(i) / cells;
    for (const double height : {0.0, first_height, 0.3}) {
      for (const double side : {1, -1})
        mesh.points.push_back({x, 0.1 * std::sin(std::numbers::pi * x) + side * (1e-4 + height), 0});
    }
    for (Index a = 6 * i; i < cells && a < 6 * i + 4; ++a)
      mesh.blocks[0].nodes.insert(mesh.blocks[0].nodes.end(), {a, a + 6, a + 8, a + 2});
  }
  prepare_mesh(mesh);
  return mesh;
}

TEST(Interpolate, ReproducesLinearFieldsBetweenAllCellTypes) {
  for (const CellType from_type : test::all_cell_types) {
    const Mesh from = test::unit_mesh(from_type, 3);
    const Mesh to = test::unit_mesh(from.dimension == 2 ? CellType::tri : CellType::hex, 5);
    const std::vector<double> values = interpolate_fields(from, linear_field(from), to)[0].values;
    EXPECT_THAT(values, testing::Pointwise(testing::DoubleNear(1e-9), linear_field(to)[0].values))
        << shape_of(from_type).name;
  }
}

TEST(Interpolate, CopiesExactlyOnTheSameMesh) {
  const Mesh mesh = test::unit_mesh(CellType::tet, 2);
  EXPECT_EQ(interpolate_fields(mesh, linear_field(mesh), mesh)[0].values, linear_field(mesh)[0].values);
}

TEST(Interpolate, TakesTheNearestPointOutside) {
  for (const CellType type : {CellType::quad, CellType::tet}) {
    const Mesh from = test::unit_mesh(type, 4);
    Mesh to = test::unit_mesh(type, 5);
    for (Point& point : to.points) point = 3 * point - Point{1, 1, from.dimension - 2.0};
    const std::vector<double> values = interpolate_fields(from, linear_field(from), to)[0].values;
    for (std::size_t node = 0; node < values.size(); ++node) {
      Point nearest = to.points[node];
      for (double& x : nearest) x = std::clamp(x, 0.0, 1.0);
      ASSERT_NEAR(values[node], linear(nearest), 1e-9);
    }
  }
}

TEST(Interpolate, TakesNothingFromAcrossAThinBody) {
  // The coarse plate's straight sides pass up to 25 thicknesses from the fine one's.
  const Mesh coarse = around_thin_plate(5, 0.05);
  const Mesh fine = around_thin_plate(43, 1e-4);
  const auto side = [](const Mesh& mesh) {
    Field field{"side", {}};
    for (std::size_t node = 0; node < mesh.points.size(); ++node) field.values.push_back(node % 2 == 0 ? 1 : -1);
    return field;
  };
  EXPECT_EQ(interpolate_fields(coarse, {side(coarse)}, fine)[0].values, side(fine).values);
  EXPECT_EQ(interpolate_fields(fine, {side(fine)}, coarse)[0].values, side(coarse).values);
}

TEST(Interpolate, RefusesAnotherDimension) {
  const Mesh flat = test::unit_mesh(CellType::tri, 1);
  EXPECT_THAT(
      test::input_error_of([&] { interpolate_fields(flat, linear_field(flat), test::unit_mesh(CellType::hex, 1)); }),
      testing::HasSubstr("2D solution"));
}

}  // namespace
}  // namespace fluctus

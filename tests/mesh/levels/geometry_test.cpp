#include "levels.hpp"
#include "mesh/levels/cell_metrics.hpp"
#include "mesh/levels/stencils.hpp"
#include "support/meshes.hpp"

namespace fluctus::test {
namespace {

TEST(CellNormals, GiveTheGradientOfALinearFieldInEveryCell) {
  for (const CellType type : all_cell_types) {
    const Mesh mesh = unit_mesh(type, 3);
    const Point slope{2, -3, mesh.dimension == 3 ? 5.0 : 0.0};
    double total_volume = 0;
    for_each_cell(mesh.blocks, [&](const CellShape& shape, const Index* cell) {
      const CellPoints points = points_of(shape, cell, mesh.points);
      const CellPoints normals = cell_normals(shape, points);
      Point integral{};
      double volume = 0;
      for (int j = 0; j < shape.nodes; ++j) {
        integral += (7 + dot(slope, points[j])) * normals[j];
        volume += dot(points[j], normals[j]) / mesh.dimension;
      }
      EXPECT_LT(norm(integral - volume * slope), 1e-13) << shape.name;
      total_volume += volume;
    });
    EXPECT_NEAR(total_volume, 1, 1e-13);
  }
}

TEST(MedianDual, FillsTheDomain) {
  for (const CellType type : all_cell_types) {
    const std::vector<double> volumes = whole_domain(unit_mesh(type, 4)).levels[0].grid.volumes;
    EXPECT_GT(*std::min_element(volumes.begin(), volumes.end()), 0);
    // An edge's two ends do not measure a warped cell exactly.
    const double tolerance = shape_of(type).nodes == shape_of(type).dimension + 1 ? 1e-13 : 1e-3;
    EXPECT_NEAR(std::accumulate(volumes.begin(), volumes.end(), 0.0), 1, tolerance) << shape_of(type).name;
  }
}

TEST(GradientWeights, AreExactForLinearFieldsAtEveryNode) {
  std::vector<Mesh> meshes = boxes_of_all_cells(5, 3);
  meshes.push_back(distorted(generated("box", {5, 5}, CellMix::hybrid, {0, 1, 0, 1e-5}), 0.2));
  for (const Mesh& mesh : meshes) {
    const mg::Grid grid = whole_domain(mesh).levels[0].grid;
    const Buckets<mg::Neighbour> neighbours = mg::neighbours_of(grid);
    const Point slope{2, -3, mesh.dimension == 3 ? 5.0 : 0.0};
    const auto error_at = [&](std::size_t i) {
      const auto node = static_cast<Index>(i);
      std::vector<Point> weights;
      std::vector<Point> offsets;
      for (const mg::Neighbour& next : neighbours[node]) offsets.push_back(grid.points[next.node] - grid.points[node]);
      gradient_weights(grid.dimension, offsets, weights);
      Point gradient{};
      for (std::size_t k = 0; k < weights.size(); ++k) {
        gradient += dot(slope, grid.points[neighbours[node][k].node] - grid.points[node]) * weights[k];
      }
      return norm(gradient - slope);
    };
    EXPECT_LT(largest_of(grid.nodes(), error_at), 1e-8) << mesh.label;
  }
}

/// Continuations are exact for linear fields if their weighted offsets add up to the edge.
void expect_exact_continuations(const mg::Grid& grid, const LineLinks& links) {
  const Buckets<mg::Neighbour> neighbours = mg::neighbours_of(grid);
  std::vector<bool> on_boundary(grid.nodes());
  for (const mg::Facet& facet : grid.facets) on_boundary[facet.node] = true;
  for (Index k = 0; k < 2 * count_of(grid.edges); ++k) {
    const std::array ends{grid.edges[k / 2].a, grid.edges[k / 2].b};
    const Index node = ends[k % 2];
    const Continuation next = continuation(grid, neighbours, links, k / 2, k % 2);
    Point sum{};
    for (int term = 0; term < next.terms; ++term) {
      sum += next.weights[term] * (grid.points[next.nodes[term]] - grid.points[node]);
      ASSERT_TRUE(next.weights[term] >= 0 || on_boundary[node]) << "edge " << k / 2;
    }
    ASSERT_LT(norm(sum - (grid.points[node] - grid.points[ends[1 - k % 2]])), 1e-8) << "edge " << k / 2;
  }
}

TEST(Continuations, AreExactForLinearFieldsWithNoNegativeWeightInside) {
  for (const Mesh& mesh : boxes_of_all_cells(8, 4)) {
    SCOPED_TRACE(mesh.label);
    expect_exact_continuations(whole_domain(mesh).levels[0].grid, {});
  }
}

TEST(Continuations, AreExactOnTheLinesOfAnEvenHybridMesh) {
  for (const std::vector<int>& size : {std::vector{6, 6}, {4, 4, 4}}) {
    const Domain domain = whole_domain(shuffled(generated("box", size, CellMix::hybrid)));
    expect_exact_continuations(domain.levels[0].grid, domain.links);
  }
}

}  // namespace
}  // namespace fluctus::test

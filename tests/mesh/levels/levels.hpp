#pragma once

#include <gtest/gtest.h>

#include "mesh/levels/domain.hpp"
#include "numerics/meshes.hpp"
#include "numerics/vectors.hpp"

namespace fluctus::test {

inline Domain whole_domain(const Mesh& mesh, int levels = 1, int threads = 1) {
  Communicator alone;
  return make_domain(mesh, {.levels = levels, .threads = threads}, alone);
}

inline std::vector<Mesh> boxes_of_all_cells(int cells_in_2d, int cells_in_3d) {
  std::vector<Mesh> meshes = distorted_boxes(2, cells_in_2d);
  for (const Mesh& mesh : distorted_boxes(3, cells_in_3d)) meshes.push_back(mesh);
  return meshes;
}

/// The largest sum of an owned control volume's normals, over its surface.
inline double largest_gap(const mg::Grid& grid) {
  std::vector<Point> sums(grid.nodes());
  std::vector<double> areas(grid.nodes());
  const auto add = [&](Index node, const Point& normal) {
    sums[node] += normal;
    areas[node] += norm(normal);
  };
  for (const mg::Edge& edge : grid.edges) {
    add(edge.a, edge.normal);
    add(edge.b, -1.0 * edge.normal);
  }
  for (const mg::Facet& facet : grid.facets) add(facet.node, facet.normal);
  return largest_of(grid.owned(), [&](std::size_t i) { return norm(sums[i]) / areas[i]; });
}

/// For each node of the finest level, the agglomerate that holds it on another.
inline std::vector<Index> holders_on(const Domain& domain, int level) {
  std::vector<Index> holders(domain.levels[0].grid.nodes());
  std::iota(holders.begin(), holders.end(), 0);
  for (int l = 0; l < level; ++l) {
    for (Index& holder : holders) holder = domain.levels[l].parent[holder];
  }
  return holders;
}

}  // namespace fluctus::test

#include "studies/adapt/marking.hpp"

#include <numeric>
#include <unordered_set>

#include "mesh/levels/cell_metrics.hpp"
#include "outputs/sheet.hpp"
#include "outputs/surface.hpp"

namespace fluctus {
namespace {

/// A cell of a viscous mesh belongs to a layer if its longest edge is so many times its shortest, and it lies within
/// this share of the reference length from a wall.
constexpr double layer_aspect_ratio = 4;
constexpr double layer_reach = 0.03;
/// No cell that is more slender is cut, since its pieces would have flat angles.
constexpr double most_slender = 40;

using EdgeSet = std::unordered_set<std::int64_t>;

std::int64_t edge_key(Index a, Index b) { return pair_key(std::min(a, b), std::max(a, b)); }

EdgeSet frozen_edges(const Mesh& mesh, const Problem& problem, const std::vector<Field>& fields) {
  const std::vector<double>* distances = find_field(fields, "wall_distance");
  EdgeSet frozen;
  for_each_cell(mesh.blocks, [&](const CellShape& shape, const Index* cell) {
    double shortest = HUGE_VAL;
    double longest = 0;
    for_each_edge(shape, [&](int a, int b) {
      shortest = std::min(shortest, norm(mesh.points[cell[a]] - mesh.points[cell[b]]));
      longest = std::max(longest, norm(mesh.points[cell[a]] - mesh.points[cell[b]]));
    });
    const double distance =
        distances != nullptr
            ? (*distances)[*std::min_element(cell, cell + shape.nodes,
                                             [&](Index a, Index b) { return (*distances)[a] < (*distances)[b]; })]
            : HUGE_VAL;
    if (distance == 0 ||
        longest > (distance < layer_reach * problem.reference.length ? layer_aspect_ratio : most_slender) * shortest)
      for_each_edge(shape, [&](int a, int b) { frozen.insert(edge_key(cell[a], cell[b])); });
  });
  for (std::size_t b = 0; b < mesh.boundaries.size(); ++b) {
    for (const Face& face : mesh.boundaries[b].faces) {
      for (int k = 0; problem.boundaries[b].type == BoundaryType::periodic && k < face.size(); ++k)
        frozen.insert(edge_key(face.nodes[k], face.nodes[(k + 1) % face.size()]));
    }
  }
  return frozen;
}

}  // namespace

std::optional<Refined> refine_worst(const Mesh& mesh, const Problem& problem, const std::vector<Field>& fields,
                                    const ErrorField& errors, double more_nodes) {
  constexpr double worthwhile_error = 0.02;
  const mg::Grid& grid = errors.grid();
  const EdgeSet frozen = frozen_edges(mesh, problem, fields);
  const std::vector<double> of_edges = errors.of_edges();
  const Buckets<mg::Neighbour> neighbours = mg::neighbours_of(grid);
  // Whole cells are marked, so that most split into similar ones.
  std::vector<std::tuple<double, const CellShape*, const Index*>> cells;
  double whole = 0;
  double free = 0;
  for_each_cell(mesh.blocks, [&](const CellShape& shape, const Index* cell) {
    double sum = 0;
    int count = 0;
    bool is_frozen = false;
    for_each_edge(shape, [&](int a, int b) {
      sum += cell[a] != cell[b] ? of_edges[mg::edge_between(neighbours, cell[a], cell[b])] : 0;
      ++count;
      is_frozen = is_frozen || frozen.contains(edge_key(cell[a], cell[b]));
    });
    whole += sum / count;
    free += is_frozen ? 0 : sum / count;
    if (!is_frozen) cells.emplace_back(sum / count, &shape, cell);
  });
  if (!(free > worthwhile_error * whole)) return std::nullopt;
  std::ranges::stable_sort(cells, {}, [](const auto& entry) { return -std::get<0>(entry); });
  EdgeSet marked;
  double gained = 0;
  for (const auto& [error, shape, nodes] : cells) {
    if (gained >= more_nodes) break;
    // Each edge also brings its share of the nodes in the middles of quads and cells.
    const double each = shape->nodes == shape->dimension + 1 ? 1.3 : shape->dimension;
    for_each_edge(*shape, [&, cell = nodes](int a, int b) {
      gained += marked.insert(edge_key(cell[a], cell[b])).second ? each : 0;
    });
  }
  return refine(mesh, problem, [&](Index a, Index b) { return marked.contains(pair_key(a, b)); });
}

}  // namespace fluctus

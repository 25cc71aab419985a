#pragma once

#include <memory>
#include "mesh/levels/grid_lines.hpp"
#include "mesh/levels/offsets.hpp"

namespace fluctus {

/// What the stencils of one grid are made from. A scheme on traced numbers holds on to it.
struct Surroundings {
  explicit Surroundings(const mg::Grid& of) : grid(of), offsets(of) {}
  explicit Surroundings(const Domain& domain) : grid(domain.levels[0].grid), offsets(domain) {}

  const mg::Grid& grid;
  Offsets offsets;
  Buckets<mg::Neighbour> neighbours = mg::neighbours_of(grid);
};
using SharedSurroundings = std::shared_ptr<const Surroundings>;

/// From one end of an edge to the other.
template <class Number>
Triple<Number> way_along(const mg::Grid& grid, const mg::Edge& edge) {
  return input<Number>(grid.points[edge.b]) - input<Number>(grid.points[edge.a]);
}

/// Weights w_k for which the sum of w_k (u_k - u_node) over the neighbours at these offsets is the least-squares
/// gradient. It is exact for linear fields on any mesh, at boundaries too.
template <class Number>
void gradient_weights(int dimension, const std::vector<Triple<Number>>& offsets, std::vector<Triple<Number>>& weights);

/// At each node, the length of its longest edge.
std::vector<double> longest_edges(const mg::Grid& grid);

/// The shortest edge that crosses this one at either end, over this one's length. It is great across thin cells only.
template <class Number>
Number aspect_ratio_across(const mg::Grid& grid, const Buckets<mg::Neighbour>& neighbours, Index edge);

/// The difference of u over an edge's continuation past one end, as the sum of weight_k (u_k - u_end). Weights are not
/// negative, which makes limited schemes local extremum diminishing (Jameson 1995, section 2.4).
struct Continuation {
  int terms = 1;
  std::array<Index, 3> nodes{};
  std::array<double, 3> weights{};
  /// On a grid line, the node after the next; otherwise -1.
  Index second = -1;
};

/// Continues an edge past its end 0 (a) or 1 (b): along its grid line if it has one, and otherwise through the
/// neighbours that enclose its direction. Where it leaves the mesh, or the weights would be great, its own difference
/// stands in.
Continuation continuation(const mg::Grid& grid, const Buckets<mg::Neighbour>& neighbours, const LineLinks& links,
                          Index edge, int end);

/// The same weights, with their derivatives.
Triple<Traced> traced_weights(const mg::Grid& grid, Index edge, int end, const Continuation& next);

}  // namespace fluctus

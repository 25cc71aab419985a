#pragma once

#include "base/numbers/shadows.hpp"
#include "multigrid/grid.hpp"

namespace fluctus {

struct Domain;

/// Finds an edge from its ends. Edges run from the lower node to the higher and are sorted by the lower.
class EdgeIndex {
 public:
  EdgeIndex(const std::vector<Block>& cells, Index nodes);

  [[nodiscard]] Index find(Index a, Index b) const {
    if (a > b) std::swap(a, b);
    Index edge = higher_.start[a];
    while (higher_.items[edge] != b) ++edge;
    return edge;
  }
  /// With zero normals.
  [[nodiscard]] std::vector<mg::Edge> edges() const;

 private:
  Buckets<> higher_;
};

/// The median dual of a prepared mesh in which every node belongs to a cell. If the mesh is `revolved`, its control
/// volumes are rings round the x axis.
mg::Grid median_dual(const Mesh& mesh, const EdgeIndex& index, bool revolved = false, int threads = 1);

/// See DomainOptions::joined_to.
void join_boundaries(const std::vector<int>& joined_to, mg::Grid& grid);

/// Carries the derivatives by the finest grid's normals and volumes back to its points. The domain has its cells.
void pull_back_dual(const Domain& domain, Shadows& shadows);

}  // namespace fluctus

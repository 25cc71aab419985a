#pragma once

#include "mesh/levels/cell_metrics.hpp"
#include "schemes/discretisation.hpp"

namespace fluctus {

/// In viscous flow, a cell gives up part of its distribution for central fluxes through its dual faces. Where the
/// viscous fluxes outweigh convection, an upwind rest would leave an error of first order beside them (Nishikawa and
/// Roe 2004). And in a thin cell on a curved wall, each node's flux through the broad sides is thousands of times the
/// cell's balance, so that any distribution would mix those up.
class Centring {
 public:
  explicit Centring(const LevelPlan& plan);

  /// From 0 to 1.
  template <class Number>
  [[nodiscard]] Number share_of(const CellShape& shape, const CellVectors<Number>& points) const;

  void watch(Shadows& shadows) const;
  void pull_back(Shadows& shadows);

  /// For each edge, the part of its dual face that carries a central flux.
  std::vector<Point> normals;
  /// The like part of each node's section, if the mesh is revolved; see RingTerms.
  std::shared_ptr<std::vector<double>> sections = std::make_shared<std::vector<double>>();

 private:
  template <class Number>
  void add_cells(std::size_t part, std::size_t parts);

  const Domain& domain_;
  Buckets<mg::Neighbour> neighbours_;
  double reynolds_;  ///< on a length of 1
};

}  // namespace fluctus

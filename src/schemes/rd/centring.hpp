#pragma once

#include "mesh/cell_shape.hpp"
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
  [[nodiscard]] double share_of(const CellShape& shape, const Index* nodes) const;

  /// Those edges that have any central flux, each with the part of its dual face that carries it.
  std::vector<mg::Edge> edges;
  /// The like part of each node's section, if the mesh is revolved; see RingTerms.
  std::vector<double> sections;

 private:
  const mg::Grid& grid_;
  double reynolds_;  ///< on a length of 1
};

}  // namespace fluctus

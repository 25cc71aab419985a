#pragma once

#include "schemes/rd/cell.hpp"

namespace fluctus {

/// An edge of a cell, whose dual face inside the cell is about share * (n_b - n_a).
struct CellEdge {
  int a;
  int b;
  double share;
};

/// Of a pyramid, a wedge or a hex.
template <int M>
constexpr auto edges_of_solid() {
  constexpr int ring = M == 6 ? 3 : 4;
  constexpr double round = M == 6 ? 1.0 / 3 : 0.5;
  std::array<CellEdge, (M == 5 ? 2 : 3) * ring> edges{};
  for (int k = 0; k < ring; ++k) {
    edges[k] = {k, (k + 1) % ring, round};
    edges[ring + k] = M == 5 ? CellEdge{k, 4, 0.25} : CellEdge{k, ring + k, 0.5};
    if (M != 5) edges[2 * ring + k] = {ring + k, ring + (k + 1) % ring, round};
  }
  return edges;
}

/// Central convection, along the cell's edges, of the modes that Phi is blind to. The parts sum to zero and vanish for
/// linear fields. They cut the error on quads and hexes, and are what lets multigrid damp those modes.
template <class Equations, class Real, int M>
auto convect_hourglass(const Cell<Equations, Real, M>& cell) {
  using Cell = Cell<Equations, Real, M>;
  const typename Cell::Parts modes = cell.hourglass();
  typename Cell::Parts parts;
  if constexpr (Equations::dim == 2) {
    // A quad has one mode, of alternating sign, for which the sum over the edges reduces to this.
    for (int j = 0; j < M; ++j) parts[j] = cell.convect(j, modes[j]);
  } else {
    parts.fill(Cell::State::zero());
    static constexpr auto edges = edges_of_solid<M>();
#pragma GCC unroll 12
    for (const auto& [a, b, share] : edges) {
      const auto face = Real(0.5 * share) * (cell.geometry.vectors[b] - cell.geometry.vectors[a]);
      const auto half = cell.waves.convect(face, modes[b] - modes[a]);
      parts[a] += half;
      parts[b] += half;
    }
    const auto mean = Cell::mean_of(parts);
    for (auto& part : parts) part -= mean;
  }
  return parts;
}

}  // namespace fluctus

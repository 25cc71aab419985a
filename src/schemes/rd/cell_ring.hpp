#pragma once

#include "schemes/rd/cell.hpp"
#include "schemes/ring_terms.hpp"

namespace fluctus {

/// A cell of a revolved mesh is distributed as a plane one whose depth is the circumference at its centre. This is the
/// rest of its flux balance, so that Phi is the flux through the ring's true surface, less the hoop force.
template <class Real, int M>
struct CellRing {
  std::array<Vec<Real, 2>, M> rests;  ///< of each node's n_j

  void set(int lane, const CellShape& shape, const CellVectors<OneLane<Real>>& points, bool on_dual) {
    const auto flat = cell_normals(shape, points);
    const auto revolved = cell_normals(shape, points, true, on_dual);
    Triple<OneLane<Real>> centre{};
    for (int j = 0; j < M; ++j) centre += (1.0 / M) * points[j];
    for (int j = 0; j < M; ++j) set_lane(rests[j], lane, revolved[j] - circumference(centre) * flat[j]);
  }

  template <class Equations>
  void add_to(Cell<Equations, Real, M>& cell) const {
    auto balance = Vec<Real, Equations::size>::zero();
    for (int j = 0; j < M; ++j) {
      balance += cell.equations.carried_flux(cell.z[j], rests[j]);
      balance[1] += cell.equations.gas.overpressure(cell.z[j]) * rests[j][0];
    }
    cell.total += cell.waves.from_conserved(balance);
  }
};

}  // namespace fluctus

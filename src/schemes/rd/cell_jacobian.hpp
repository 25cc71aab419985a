#pragma once

#include "multigrid/block_matrix.hpp"
#include "schemes/rd/first_order.hpp"

namespace fluctus {

/// Of the Lax-Friedrichs diffusion, added to the N scheme's Jacobian. With less, the sweeps diverge.
inline constexpr double steadying_share = 0.8;

/// Adds one batch of simplices to the Jacobian of the N or the Lax-Friedrichs scheme and of the whole D term, with the
/// cell's K_j held constant.
template <class Equations, class Real, int M, class Distribution, class Batch>
void add_cell_jacobian(const Cell<Equations, Real, M>& cell, const Distribution& distribution, bool is_central,
                       const Batch& batch, Range range, mg::BlockMatrix& matrix) {
  constexpr int size = Equations::size;
  using State = Vec<Real, size>;
  const Real alpha = largest_radius(cell);
#pragma GCC unroll 1
  for (int j = 0; j < M; ++j) {
    std::array<Vec<Real, size * size>, M> blocks;
#pragma GCC unroll 1
    for (int column = 0; column < size; ++column) {
      const State v = cell.waves.from_conserved(State::of([&](int k) { return Real(k == column ? 1.0 : 0.0); }));
      const State whole = cell.convect(j, v);
      const State inflow = cell.inverse * (cell.upwind[j] * v - whole);
      const State step = distribution.times_tau(cell, whole);
      for (int i = 0; i < M; ++i) {
        const State own = Real(i == j ? 1.0 : 0.0) * v;
        const State monotone =
            is_central ? Real(1.0 / M) * (whole - alpha * v) + alpha * own
                       : cell.upwind[i] * (own - inflow) + (steadying_share * alpha) * (own - Real(1.0 / M) * v);
        const State part = cell.waves.to_conserved(monotone + cell.convect(i, step));
        for (int row = 0; row < size; ++row) blocks[i][column * size + row] = part[row];
      }
    }
    for (int i = 0; i < M; ++i) {
      const auto rounded = rounded_rows(blocks[i]);
      for (int lane = 0; lane < batch.count; ++lane) {
        if (!range.holds(batch.nodes[i][lane])) continue;
        float* block = matrix.block(matrix.find(batch.nodes[i][lane], batch.nodes[j][lane]));
        for (int k = 0; k < size * size; ++k) block[k] += rounded[lane][k];
      }
    }
  }
}

}  // namespace fluctus

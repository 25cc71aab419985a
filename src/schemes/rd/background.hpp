#pragma once

#include "base/knob.hpp"
#include "schemes/rd/cell.hpp"
#include "schemes/rd/slopes.hpp"

namespace fluctus {

/// What the nodal gradients say about a cell.
template <class Equations, class Real, int M>
struct Smoothness {
  using State = Vec<Real, Equations::size>;
  using Direction = Vec<Real, Equations::dim>;

  /// The part of each node's parameter vector that the gradients do not explain, up to a constant. It vanishes for
  /// quadratic fields and is the whole of an odd-even mode, so diffusing it damps noise and keeps second order.
  std::array<State, M> noise;
  Real roughness;
  Direction centre;
  Real volume = 0.0;

  Smoothness(const Cell<Equations, Real, M>& cell, const Slopes<Equations, Real>& slopes,
             const std::array<LaneNodes<Real>, M>& nodes) {
    using Record = typename Slopes<Equations, Real>::Record;
    std::array<decltype(Record::values), M> records;
    for (int j = 0; j < M; ++j) records[j] = slopes.at(nodes[j]).values;
    const Record mean{cell.mean_of(records)};
    roughness = mean.roughness();
    centre = mean.position();
    for (int j = 0; j < M; ++j) {
      const Record own{records[j]};
      const Direction half_way = Real(0.5) * (own.position() - centre);
      volume += (2.0 / Equations::dim) * cell.normals[j].length * dot(cell.normals[j].unit, half_way);
      noise[j] = cell.offset(j);
#pragma GCC unroll 3
      for (int d = 0; d < Equations::dim; ++d) noise[j] -= half_way[d] * (own.derivative(d) + mean.derivative(d));
    }
  }

  /// Goes from 0 in smooth flow to 1 at a shock, and is a half where the pressure departs from linear by `level`.
  [[nodiscard]] Real sensor(double level) const { return roughness / (roughness + level * level); }
  [[nodiscard]] Real shock() const { return sensor(KNOB(lev, 0.033)); }
};

/// Adds diffusion of the nodal values v that acts alike on all waves and in all directions.
template <class Cell, class Real>
void add_scalar_diffusion(const Cell& cell, const typename Cell::Parts& v, const Real& share,
                          typename Cell::Parts& parts) {
  const auto mean = cell.mean_of(v);
  const Real weight = share * cell.speed * cell.mean_normal_length();
  for (int j = 0; j < Cell::nodes; ++j) parts[j] += weight * (v[j] - mean);
}

}  // namespace fluctus

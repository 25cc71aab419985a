#pragma once

#include "schemes/rd/cell.hpp"

// The monotone distributions besides N. `v` holds the nodal values.
namespace fluctus {

/// The largest spectral radius of the K_j.
template <class Equations, class Real, int M>
Real largest_radius(const Cell<Equations, Real, M>& cell) {
  Real alpha = 0.0;
  for (const auto& n : cell.geometry.normals) alpha = max(alpha, n.length * cell.waves.radius(n.unit));
  return alpha;
}

/// Abgrall 2006, eq. 21.
template <class Equations, class Real, int M, class Parts>
Parts lax_friedrichs(const Cell<Equations, Real, M>& cell, const Parts& v) {
  const Real alpha = largest_radius(cell);
  Parts parts;
  for (int j = 0; j < M; ++j) parts[j] = Real(1.0 / M) * cell.total + alpha * v[j];
  return parts;
}

/// Upwind finite volumes on the dual faces inside the cell, with A at each pair's Roe average (Abgrall 2006,
/// eq. 25) or at the cell's mean state (eq. 28). On simplices and quads those faces are multiples of n_j - n_i; on
/// other cells all pairs of nodes stand in for them, which keeps the scheme conservative and monotone.
template <class Equations, class Real, int M>
auto finite_volumes(const Cell<Equations, Real, M>& cell, double floor, bool at_mean_state) {
  constexpr bool is_quad = Equations::dim == 2 && M == 4;
  using State = Vec<Real, Equations::size>;
  std::array<State, M> parts;
  parts.fill(State::zero());
#pragma GCC unroll 1
  for (int pair = 0; pair < M * M; ++pair) {
    const int i = pair / M;
    const int j = pair % M;
    if (i >= j || (is_quad && j == i + 2)) continue;
    const auto n = Normal<Real, Equations::dim>::along(cell.geometry.vectors[j] - cell.geometry.vectors[i]);
    const Real half_area = (is_quad ? 0.25 : 0.5 / M) * n.length;
    const auto waves = cell.equations.waves(at_mean_state ? cell.mean : Real(0.5) * (cell.z[i] + cell.z[j]));
    const auto speeds = RoundedAbs(floor * cell.speed)(waves.speeds(n.unit));
    const State jump = waves.from_parameter(cell.offset(j) - cell.offset(i));
    const State central = at_mean_state ? waves.to_conserved(waves.convect(n.unit, jump))
                                        : cell.waves.flux(cell.z[j], n.unit) - cell.waves.flux(cell.z[i], n.unit);
    const State diffusive = waves.to_conserved(waves.matrix(n.unit, speeds) * jump);
    parts[i] += half_area * (central - diffusive);
    parts[j] += half_area * (central + diffusive);
  }
  // What is left of Phi is a source, or the difference between a linearised flux and the nodal ones.
  State rest = cell.total;
  for (State& part : parts) {
    part = cell.waves.from_conserved(part);
    rest -= part;
  }
  for (State& part : parts) part += Real(1.0 / M) * rest;
  return parts;
}

}  // namespace fluctus

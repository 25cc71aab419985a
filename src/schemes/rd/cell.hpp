#pragma once

#include "physics/equations.hpp"
#include "schemes/batches.hpp"

namespace fluctus {

/// A cell of M nodes, linearised about its mean state. All states are in the linearisation's symmetrising variables.
template <class Equations, class Real, int M>
struct Cell {
  static constexpr int nodes = M;
  using Waves = typename Equations::template Waves<Real>;
  using State = Vec<Real, Equations::size>;
  using Parts = std::array<State, M>;
  using Normals = std::array<Normal<Real, Equations::dim>, M>;
  using Z = Parameter<Equations, Real>;

  const Equations& equations;
  const Normals& normals;  ///< n_j
  const std::array<Z, M>& z;
  Z mean;
  Waves waves;
  Real speed;                                    ///< a typical one
  State total;                                   ///< Phi, the sum of F(u_j) . n_j
  std::array<typename Waves::Matrix, M> upwind;  ///< K_j^+
  typename Waves::Matrix inverse;                ///< of their sum

  Cell(const Equations& cell_equations, const Normals& cell_normals, const std::array<Z, M>& cell_z, double floor)
      : equations(cell_equations),
        normals(cell_normals),
        z(cell_z),
        mean(mean_of(z)),
        waves(equations.waves(mean)),
        speed(waves.scale()) {
    const RoundedAbs<Real> rounded(floor * speed);
    State balance = State::zero();
    typename Waves::Matrix sum{decltype(sum.entries)::zero()};
    for (int j = 0; j < M; ++j) {
      balance += normals[j].length * waves.flux(z[j], normals[j].unit);
      const auto speeds = waves.speeds(normals[j].unit);
      upwind[j] = waves.matrix(normals[j].unit, (0.5 * normals[j].length) * (speeds + rounded(speeds)));
      sum.entries += upwind[j].entries;
    }
    total = waves.from_conserved(balance);
    inverse = sum.inverse();
  }

  /// Node j's parameter vector minus the mean.
  [[nodiscard]] State offset(int j) const { return unknowns_of<Equations>(z[j] - mean); }

  /// K_j v
  [[nodiscard]] State convect(int j, const State& v) const {
    return waves.matrix(normals[j].unit, normals[j].length * waves.speeds(normals[j].unit)) * v;
  }

  /// The N scheme K_i^+ (v_i - v~) on nodal values v, with v~ such that the parts sum to `sum` (Abgrall 2006, eq. 19).
  /// With v = 0 it is LDA; with sum = 0 it is pure dissipation.
  [[nodiscard]] Parts narrow(const Parts& v, const State& sum) const {
    State weighted = upwind[0] * v[0] - sum;
    for (int j = 1; j < M; ++j) weighted += upwind[j] * v[j];
    const State inflow = inverse * weighted;
    Parts parts;
    for (int j = 0; j < M; ++j) parts[j] = upwind[j] * (v[j] - inflow);
    return parts;
  }

  [[nodiscard]] Real mean_normal_length() const {
    Real sum = normals[0].length;
    for (int j = 1; j < M; ++j) sum += normals[j].length;
    return sum * (1.0 / M);
  }

  template <class Value>
  static Value mean_of(const std::array<Value, M>& values) {
    Value sum = values[0];
    for (int j = 1; j < M; ++j) sum += values[j];
    return Real(1.0 / M) * sum;
  }
};

}  // namespace fluctus

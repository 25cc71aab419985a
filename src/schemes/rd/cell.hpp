#pragma once

#include <variant>

#include "mesh/levels/cell_metrics.hpp"
#include "physics/equations.hpp"
#include "schemes/batches.hpp"

namespace fluctus {

template <class Real, int Dim, int M>
struct CellGeometry {
  static constexpr bool is_simplex = M == Dim + 1;

  std::array<Vec<Real, Dim>, M> vectors;     ///< n_j
  std::array<Normal<Real, Dim>, M> normals;  ///< the same
  /// Each node's place relative to the centre, over the volume. Simplices have no use for it.
  [[no_unique_address]] std::conditional_t<is_simplex, std::monostate, std::array<Vec<Real, Dim>, M>> offsets;
  Real volume;
  Real height;  ///< the centre's y
};

/// What is stored of that. The normals sum to zero, and so do the offsets; a quad's normals are opposite in pairs.
template <class Real, int Dim, int M, bool HasSize>
struct StoredCell {
  static constexpr int normals = Dim == 2 ? 2 : M - 1;
  static constexpr int offsets = M == Dim + 1 ? 0 : M - 1;
  static constexpr int vectors = Dim * (normals + offsets);

  Vec<Real, vectors + (HasSize ? 2 : 0)> values;

  using Number = OneLane<Real>;
  void set(int lane, const CellShape& shape, const CellVectors<Number>& points, bool revolved, bool on_dual) {
    CellVectors<Number> n = cell_normals(shape, points, false, on_dual);
    Triple<Number> centre{};
    for (int j = 0; j < M; ++j) centre += (1.0 / M) * (points[j] - points[0]);
    const auto offset = [&](int j) { return (points[j] - points[0]) - centre; };
    Number size = 0.0;
    for (int j = 0; j < M; ++j) {
      if (revolved) n[j] = circumference(points[0] + centre) * n[j];
      size += dot(n[j], offset(j)) * (1.0 / Dim);
    }
    for (int j = 0; j < normals + offsets; ++j) {
      const Triple<Number> vector = j < normals ? n[j] : (1.0 / size) * offset(j - normals);
      for (int d = 0; d < Dim; ++d) set_lane(values[j * Dim + d], lane, vector[d]);
    }
    if constexpr (HasSize) {
      set_lane(values[vectors], lane, size);
      set_lane(values[vectors + 1], lane, points[0][1] + centre[1]);
    }
  }

  [[nodiscard]] CellGeometry<Real, Dim, M> expanded() const {
    CellGeometry<Real, Dim, M> cell;
    complete<normals>(0, cell.vectors);
    if constexpr (offsets > 0) complete<offsets>(normals, cell.offsets);
    for (int j = 0; j < M; ++j) {
      const bool is_opposite = Dim == 2 && M == 4 && j >= 2;
      cell.normals[j] = is_opposite
                            ? Normal<Real, Dim>{Real(-1.0) * cell.normals[j % 2].unit, cell.normals[j % 2].length}
                            : Normal<Real, Dim>::along(cell.vectors[j]);
    }
    cell.volume = cell.height = 0.0;
    if constexpr (HasSize) {
      cell.volume = values[vectors];
      cell.height = values[vectors + 1];
    }
    return cell;
  }

 private:
  template <int Count>
  void complete(int first, std::array<Vec<Real, Dim>, M>& all) const {
    auto rest = Vec<Real, Dim>::zero();
#pragma GCC unroll 8
    for (int j = 0; j < Count; ++j) {
      all[j] = Vec<Real, Dim>::of([&](int d) { return values[(first + j) * Dim + d]; });
      rest -= all[j];
      if constexpr (2 * Count == M) all[Count + j] = Real(-1.0) * all[j];
    }
    if constexpr (Count + 1 == M) all[Count] = rest;
  }
};

/// A cell of M nodes, linearised about its mean state. All states are in the linearisation's symmetrising variables.
template <class Equations, class Real, int M>
struct Cell {  // NOLINT(clang-analyzer-optin.performance.Padding): members stand in the order of their making
  static constexpr int nodes = M;
  using Waves = typename Equations::template Waves<Real>;
  using State = Vec<Real, Equations::size>;
  using Parts = std::array<State, M>;
  using Geometry = CellGeometry<Real, Equations::dim, M>;
  using Z = Parameter<Equations, Real>;
  using Multiplier = decltype(multiplier(std::declval<Waves>(), Vec<Real, Equations::dim>(), typename Waves::Speeds()));

  const Equations& equations;
  const Geometry& geometry;
  const std::array<Z, M>& z;  ///< as they are stored
  Z stored_mean;
  Z mean;
  Waves waves;
  Real speed;                        ///< a typical one
  State total;                       ///< Phi, the sum of F(u_j) . n_j
  std::array<Multiplier, M> upwind;  ///< K_j^+
  typename Waves::Matrix inverse;    ///< of their sum

  /// `linearise` takes a simplex's Phi from the linearisation instead, which integrates the flux exactly.
  Cell(const Equations& cell_equations, const Geometry& cell_geometry, const std::array<Z, M>& cell_z, double floor,
       bool linearise = false, const Parameters<Equations, Real>& source = {})
      : equations(cell_equations),
        geometry(cell_geometry),
        z(cell_z),
        stored_mean(mean_of(z)),
        mean(source.whole(stored_mean)),
        waves(equations.waves(mean)),
        speed(waves.scale()) {
    const RoundedAbs<Real> rounded(floor * speed);
    State balance = State::zero();
    typename Waves::Matrix sum{decltype(sum.entries)::zero()};
    for (int j = 0; j < M; ++j) {
      const auto& n = geometry.normals[j];
      if constexpr (is_single<Real>) {
        balance += waves.flux_change(offset(j), geometry.vectors[j]);
      } else {
        balance += waves.flux(z[j], geometry.vectors[j]);
      }
      const auto speeds = waves.speeds(n.unit);
      const auto outward = (0.5 * n.length) * (speeds + rounded(speeds));
      upwind[j] = multiplier(waves, n.unit, outward);
      sum.entries += waves.matrix(n.unit, outward).entries;
    }
    total = waves.from_conserved(balance);
    inverse = sum.inverse();
    if (Geometry::is_simplex && !is_single<Real> && linearise) [[unlikely]] {
      total = State::zero();
      for (int j = 0; j < M; ++j) total += convect(j, waves.from_parameter(offset(j)));
    }
  }

  /// Makes the cell's source part of Phi, which a distribution needs in order to keep its order.
  void add_source(const State& per_volume) { total -= waves.from_conserved(geometry.volume * per_volume); }

  /// Draws the parts towards equal shares where viscosity outweighs convection. The viscous fluxes are central, and
  /// an upwind rest would leave an error of first order beside them (Nishikawa and Roe 2004).
  void centre_where_viscous(Parts& parts) const requires Viscous<Equations> {
    Real convective = 0.0;
    Real viscous = 0.0;
    for (const auto& n : geometry.normals) {
      convective += n.length * speed * geometry.volume;
      viscous += square(n.length) * largest_on_diagonal<Equations::size>(equations.viscous_matrix(mean, n.unit));
    }
    const Real share = viscous / (viscous + convective);
    for (State& part : parts) part += share * (Real(1.0 / M) * total - part);
  }

  /// Node j's parameter vector minus the mean.
  [[nodiscard]] State offset(int j) const { return unknowns_of<Equations>(z[j] - stored_mean); }

  /// K_j v
  [[nodiscard]] State convect(int j, const State& v) const { return waves.convect(geometry.vectors[j], v); }

  /// The N scheme K_i^+ (v_i - v~) on nodal values v, with v~ such that the parts sum to Phi (Abgrall 2006, eq. 19).
  [[nodiscard]] Parts narrow(const Parts& v) const {
    State weighted = upwind[0] * v[0] - total;
    for (int j = 1; j < M; ++j) weighted += upwind[j] * v[j];
    const State inflow = inverse * weighted;
    Parts parts;
    for (int j = 0; j < M; ++j) parts[j] = upwind[j] * (v[j] - inflow);
    return parts;
  }

  /// What is left of the nodal values without their mean and their mean gradient. Phi is blind to it.
  [[nodiscard]] Parts hourglass() const {
    std::array<State, Equations::dim> slope;
    slope.fill(State::zero());
    for (int j = 0; j < M; ++j) {
      const auto& n = geometry.vectors[j];
      for (int d = 0; d < Equations::dim; ++d) slope[d] += n[d] * offset(j);
    }
    Parts rest;
    for (int j = 0; j < M; ++j) {
      State dz = offset(j);
      for (int d = 0; d < Equations::dim; ++d) dz -= geometry.offsets[j][d] * slope[d];
      rest[j] = waves.from_parameter(dz);
    }
    return rest;
  }

  template <class Value>
  static Value mean_of(const std::array<Value, M>& values) {
    Value sum = values[0];
    for (int j = 1; j < M; ++j) sum += values[j];
    return Real(1.0 / M) * sum;
  }
};

}  // namespace fluctus

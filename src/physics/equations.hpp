#pragma once

#include "base/point.hpp"
#include "base/simd/vec.hpp"
#include "case/problem.hpp"

// What all equation sets share. docs/architecture.md lists what a set must provide.
namespace fluctus {

/// What an equation set is made from.
struct Setting {
  const Problem* problem = nullptr;
  double magnitude = 1;        ///< of a model equation's data
  double driven_speed = 0;     ///< of a gas: the most that the data of its boundaries can bring about
  Point body_centre{};         ///< the quarter chord of the walls' bounding box
  bool low_speed = false;      ///< whether slow flow is preconditioned
  bool reacting_walls = true;  ///< otherwise their flux is the pressure alone
};

/// A set with second derivatives gives viscous_flux(z, gradient, n), and viscous_matrix(z, n): by columns, that flux's
/// derivative by the state's slope along n. A gradient is the parameter vector's, one direction after another.
template <class Equations>
concept Viscous = requires {
  requires Equations::is_viscous;
};

/// A set with sources gives source(z, gradient), per unit volume, and sink_matrix(z, gradient): by columns, the part
/// of minus its derivative by the state that an implicit step can safely take.
template <class Equations>
concept WithSources = requires {
  requires Equations::has_sources;
};

/// direction . u = value at a node. The direction has length 1.
template <int Size>
struct Constraint {
  Vec<double, Size> direction;
  double value;
};

/// A state after a step.
template <class Real, int Size>
struct Advanced {
  Vec<Real, Size> state;
  Real change;  ///< the relative size of the step that was asked for; near 1 no linearisation holds
};

/// A symmetric matrix whose unknowns after the first `Coupled` have diagonal entries only.
template <class Real, int Size, int Coupled = Size>
struct WaveMatrix {
  static constexpr int triangle = Coupled * (Coupled + 1) / 2;
  Vec<Real, triangle + Size - Coupled> entries;

  static constexpr int place(int row, int column) {
    if (row < column) std::swap(row, column);
    return row < Coupled ? row * (row + 1) / 2 + column : triangle + row - Coupled;
  }
  Real& operator()(int row, int column) { return entries[place(row, column)]; }
  const Real& operator()(int row, int column) const { return entries[place(row, column)]; }

  Vec<Real, Size> operator*(const Vec<Real, Size>& v) const {
    return Vec<Real, Size>::of([&](int row) {
      if (row >= Coupled) return (*this)(row, row) * v[row];
      Real sum = (*this)(row, 0) * v[0];
#pragma GCC unroll 8
      for (int column = 1; column < Coupled; ++column) sum += (*this)(row, column) * v[column];
      return sum;
    });
  }

  /// Of a positive definite matrix, by the sweep operator.
  [[nodiscard]] WaveMatrix inverse() const {
    if constexpr (Size == 1) return {{1.0 / entries[0]}};
    if constexpr (Coupled == 3) return inverse_by_cofactors();
    WaveMatrix a = *this;
#pragma GCC unroll 8
    for (int k = 0; k < Coupled; ++k) {
      const Real pivot = 1.0 / a(k, k);
      const auto scaled = Vec<Real, Coupled>::of([&](int i) { return a(i, k) * pivot; });
#pragma GCC unroll 8
      for (int i = 0; i < Coupled; ++i) {
#pragma GCC unroll 8
        for (int j = 0; j <= i; ++j) {
          if (i != k && j != k) a(i, j) -= scaled[i] * a(j, k);
        }
      }
#pragma GCC unroll 8
      for (int i = 0; i < Coupled; ++i) a(i, k) = i == k ? -pivot : scaled[i];
    }
    return {decltype(entries)::of([&](int k) { return k < triangle ? -a.entries[k] : 1.0 / a.entries[k]; })};
  }

  /// One division instead of three in a row, which a kernel would wait for.
  [[nodiscard]] WaveMatrix inverse_by_cofactors() const {
    const WaveMatrix& a = *this;
    WaveMatrix cofactors{};
#pragma GCC unroll 3
    for (int i = 0; i < 3; ++i) {
#pragma GCC unroll 3
      for (int j = 0; j <= i; ++j) {
        cofactors(i, j) = a((i + 1) % 3, (j + 1) % 3) * a((i + 2) % 3, (j + 2) % 3) -
                          a((i + 1) % 3, (j + 2) % 3) * a((i + 2) % 3, (j + 1) % 3);
      }
    }
    const Real scale = 1.0 / (a(0, 0) * cofactors(0, 0) + a(1, 0) * cofactors(1, 0) + a(2, 0) * cofactors(2, 0));
    return {
        decltype(entries)::of([&](int k) { return k < triangle ? scale * cofactors.entries[k] : 1.0 / entries[k]; })};
  }
};

/// |speed|, rounded off below `floor` with a continuous slope (Harten's fix); it is floor / 2 at zero.
template <class Real>
class RoundedAbs {
 public:
  explicit RoundedAbs(const Real& floor) : floor_(floor), curvature_(0.5 / floor) {}

  template <int N>
  Vec<Real, N> operator()(const Vec<Real, N>& speeds) const {
    return Vec<Real, N>::of([&](int k) {
      const Real size = abs(speeds[k]);
      return size + curvature_ * square(max(floor_ - size, Real(0.0)));
    });
  }

 private:
  Real floor_;
  Real curvature_;
};

/// waves.matrix(n, speeds), in the form that is quickest to multiply by. It may refer to n.
template <class Waves, class Direction, class Speeds>
auto multiplier(const Waves& waves, const Direction& n, const Speeds& speeds) {
  if constexpr (requires { typename Waves::Factored; }) {
    return waves.factored(n, speeds);
  } else {
    return waves.matrix(n, speeds);
  }
}

/// Waves that enter a boundary more slowly than this share of the wave speed count for less, which keeps the flux
/// smooth.
inline constexpr double boundary_floor = 0.02;

/// The part of A.n that enters through a boundary, times the jump from inside to outside: an upwind flux minus the
/// flux of the inside state.
template <class Waves, class Direction, class State>
State incoming_flux(const Waves& waves, const Direction& normal, const State& parameter_jump) {
  auto speeds = waves.speeds(normal);
  for (auto& speed : speeds.values) speed *= smooth_step(clamp(-speed / (boundary_floor * waves.scale()), 0.0, 1.0));
  return waves.to_conserved(waves.matrix(normal, speeds) * waves.from_parameter(parameter_jump));
}

}  // namespace fluctus

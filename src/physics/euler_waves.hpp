#pragma once

#include "physics/equations.hpp"

namespace fluctus {

/// The Euler equations linearised about one value of Roe's parameter vector z = sqrt(rho) (1, u, H).
/// Its own variables v = (dp / c, rho du, c drho - dp / c) make every A.n symmetric and decouple the entropy.
template <class Real, int Dim>
class EulerWaves {
 public:
  static constexpr int size = Dim + 2;
  static constexpr int last = Dim + 1;
  using State = Vec<Real, size>;
  using Direction = Vec<Real, Dim>;
  using Speeds = Vec<Real, 3>;  ///< u.n, u.n + c, u.n - c, or a function of each
  using Matrix = WaveMatrix<Real, size, Dim + 1>;

  EulerWaves(const State& z, double gamma) : gamma_1_(gamma - 1), pressure_factor_(gamma_1_ / gamma), root_(z[0]) {
    const Real inverse = 1.0 / z[0];
    u_ = inverse * z.template slice<1, Dim>();
    enthalpy_ = inverse * z[last];
    kinetic_ = 0.5 * dot(u_, u_);
    c_ = sqrt(gamma_1_ * (enthalpy_ - kinetic_));
    inverse_c_ = 1.0 / c_;
  }

  /// The exact flux of another state.
  [[nodiscard]] State flux(const State& z, const Direction& n) const {
    const Direction m = z.template slice<1, Dim>();
    const Real through = dot(m, n);
    const Real p = pressure_factor_ * (z[0] * z[last] - 0.5 * dot(m, m));
    return State::of([&](int k) { return k == 0 || k == last ? through * z[k] : through * z[k] + p * n[k - 1]; });
  }

  [[nodiscard]] Speeds speeds(const Direction& n) const {
    const Real normal = dot(u_, n);
    return {normal, normal + c_, normal - c_};
  }
  [[nodiscard]] Real radius(const Direction& n) const { return abs(dot(u_, n)) + c_; }
  /// A typical wave speed, whatever the direction.
  [[nodiscard]] Real scale() const { return sqrt(gamma_1_ * (enthalpy_ - kinetic_) + 2.0 * kinetic_); }
  [[nodiscard]] const Direction& velocity() const { return u_; }
  [[nodiscard]] const Real& sound() const { return c_; }
  [[nodiscard]] Real density() const { return root_ * root_; }
  /// A typical size of v.
  [[nodiscard]] Real amplitude() const { return density() * c_; }

  /// Which of the speeds each characteristic variable has.
  static constexpr int speed_of(int wave) { return wave < 2 ? wave + 1 : 0; }
  /// The characteristic variable whose residual marks discontinuities.
  static constexpr int entropy_wave = last;

  /// The matrix with the eigenvectors of A.n and the eigenvalues f.
  [[nodiscard]] Matrix matrix(const Direction& n, const Speeds& f) const {
    const Real even = 0.5 * (f[1] + f[2]);
    const Real odd = 0.5 * (f[1] - f[2]);
    Matrix m;
    m(0, 0) = even;
    m(last, last) = f[0];
#pragma GCC unroll 3
    for (int i = 0; i < Dim; ++i) {
      m(i + 1, 0) = odd * n[i];
      const Real along = (even - f[0]) * n[i];
#pragma GCC unroll 3
      for (int j = 0; j <= i; ++j) m(i + 1, j + 1) = i == j ? along * n[j] + f[0] : along * n[j];
    }
    return m;
  }

  /// A.n v, for n of any length.
  [[nodiscard]] State convect(const Direction& n, const State& v) const {
    const Real normal = dot(u_, n);
    const Direction momentum = v.template slice<1, Dim>();
    return assemble(normal * v[0] + c_ * dot(n, momentum), normal * momentum + (c_ * v[0]) * n, normal * v[last]);
  }

  /// The same matrix in conserved variables, by columns: f[0] I plus one term for pressure and one for velocity.
  [[nodiscard]] Vec<Real, size * size> conserved_matrix(const Direction& n, const Speeds& f) const {
    const Real even = 0.5 * (f[1] + f[2]) - f[0];
    const Real odd = 0.5 * (f[1] - f[2]);
    const Real normal = dot(u_, n);
    const auto acoustic = [&](const Real& pressure, const Real& velocity) {
      const Real mass = pressure * inverse_c_;
      return assemble(mass, mass * u_ + velocity * n, mass * enthalpy_ + velocity * normal);
    };
    const State by_pressure = (gamma_1_ * inverse_c_) * acoustic(even, odd);
    const State by_velocity = acoustic(odd, even);
    return Vec<Real, size * size>::of([&](int entry) {
      const int row = entry % size;
      const int column = entry / size;
      Real value = by_pressure[row];
      if (column == 0) value = kinetic_ * value - normal * by_velocity[row];
      if (column > 0 && column < last) value = n[column - 1] * by_velocity[row] - u_[column - 1] * value;
      return row == column ? value + f[0] : value;
    });
  }

  [[nodiscard]] Real pressure_change(const State& dz) const {
    return pressure_factor_ * root_ * (enthalpy_ * dz[0] + dz[last] - dot(u_, dz.template slice<1, Dim>()));
  }
  [[nodiscard]] State from_parameter(const State& dz) const {
    const Real acoustic = pressure_change(dz) * inverse_c_;
    return assemble(acoustic, root_ * (dz.template slice<1, Dim>() - dz[0] * u_), 2.0 * root_ * c_ * dz[0] - acoustic);
  }
  [[nodiscard]] State from_conserved(const State& du) const {
    const Direction dm = du.template slice<1, Dim>();
    const Real acoustic = gamma_1_ * inverse_c_ * (du[last] - dot(u_, dm) + kinetic_ * du[0]);
    return assemble(acoustic, dm - du[0] * u_, c_ * du[0] - acoustic);
  }
  [[nodiscard]] State to_conserved(const State& v) const {
    const Direction momentum = v.template slice<1, Dim>();
    const Real mass = (v[0] + v[last]) * inverse_c_;
    return assemble(mass, momentum + mass * u_, kinetic_ * mass + dot(u_, momentum) + (1 / gamma_1_) * c_ * v[0]);
  }

  /// The change of (rho, rho u, rho H). Diffusion of these keeps the total enthalpy constant (Jameson 1995, 3.2).
  [[nodiscard]] State convected_change(const State& dz) const {
    return root_ * (dz + dz[0] * assemble(Real(1.0), u_, enthalpy_));
  }
  [[nodiscard]] State convected_scale() const {
    const Real speed = scale();
    return density() * State::of([&](int k) { return k == 0 ? Real(1.0) : (k == last ? enthalpy_ : speed); });
  }

  /// The two acoustic waves along n, the shear waves, and the entropy wave. The map is orthogonal.
  [[nodiscard]] State to_characteristic(const Direction& n, const State& v) const {
    const Direction turned = reflect(n, v.template slice<1, Dim>());
    return State::of([&](int k) {
      if (k < 2) return root_half * (k == 0 ? v[0] + turned[0] : v[0] - turned[0]);
      return k == last ? v[last] : turned[k - 1];
    });
  }
  [[nodiscard]] State from_characteristic(const Direction& n, const State& w) const {
    const Direction turned = Direction::of([&](int k) { return k == 0 ? root_half * (w[0] - w[1]) : w[k + 1]; });
    return assemble(root_half * (w[0] + w[1]), reflect(n, turned), w[last]);
  }

  static State assemble(const Real& first, const Direction& middle, const Real& final) {
    return State::of([&](int k) { return k == 0 ? first : (k == last ? final : middle[k - 1]); });
  }

 private:
  static constexpr double root_half = 0.70710678118654752;

  /// An orthogonal map that swaps n with the x axis, and so is its own inverse.
  static Direction reflect(const Direction& n, const Direction& v) {
    if constexpr (Dim == 2) {
      return {dot(n, v), n[1] * v[0] - n[0] * v[1]};
    } else {
      const Real sign = select(n[0] < Real(0.0), Real(-1.0), Real(1.0));
      Direction axis = n;
      axis[0] += sign;
      return (dot(axis, v) / axis[0]) * axis - sign * v;
    }
  }

  double gamma_1_;
  double pressure_factor_;
  Real root_;
  Direction u_;
  Real enthalpy_;
  Real kinetic_;
  Real c_;
  Real inverse_c_;
};

}  // namespace fluctus

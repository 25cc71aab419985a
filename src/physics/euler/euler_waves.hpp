#pragma once

#include "physics/euler/gas.hpp"

namespace fluctus {

/// The Euler equations linearised about one value of Roe's parameter vector z = sqrt(rho) (1, u, H), which is stored
/// less its value at rest (see Gas).
///
/// At low speed the waves are those of Turkel's preconditioned equations, in which sound travels at a = beta c instead
/// of c. Changes of the state are taken to v = (dp / a, rho du, c drho - dp / c), and fluxes and residuals to the same
/// with beta dp / c in the first place. That makes every A.n symmetric, and decouples the entropy.
template <class Real, int Dim>
class EulerWaves {
 public:
  static constexpr int size = Dim + 2;
  static constexpr int last = Dim + 1;
  using State = Vec<Real, size>;
  using Direction = Vec<Real, Dim>;
  using Speeds = Vec<Real, 3>;  ///< of the flow and of sound in both directions, or a function of each
  using Matrix = WaveMatrix<Real, size, Dim + 1>;

  EulerWaves(const State& z, const GasConstants& gas) : gas_(gas), root_(1.0 + z[0]) {
    const Real inverse = 1.0 / root_;
    u_ = inverse * z.template slice<1, Dim>();
    enthalpy_ = inverse * (z[last] + gas.rest_enthalpy);
    kinetic_ = 0.5 * dot(u_, u_);
    const Real c_squared = (gas.gamma - 1) * (enthalpy_ - kinetic_);
    c_ = sqrt(c_squared);
    inverse_c_ = 1.0 / c_;
    if (gas.is_slow()) {
      const Real beta_squared = gas.beta_squared(2.0 * kinetic_ * square(inverse_c_));
      beta_ = sqrt(beta_squared);
      inverse_beta_ = 1.0 / beta_;
      lag_ = 0.5 - 0.5 * beta_squared;
    }
    a_ = beta_ * c_;
  }

  /// The exact flux of another state, less that of the free stream's pressure.
  [[nodiscard]] State flux(const State& z, const Direction& n) const {
    const Real through = dot(z.template slice<1, Dim>(), n);
    return through * gas_.whole_parameter(z) + assemble(Real(0.0), gas_.overpressure(z) * n, Real(0.0));
  }

  /// By how much the flux changes with the parameter vector. Unlike a difference of fluxes, it loses no digits.
  [[nodiscard]] State flux_change(const State& dz, const Direction& n) const {
    const Direction dm = dz.template slice<1, Dim>();
    const Real more = dot(dm, n);
    const Real pressure = pressure_change(dz) + gas_.pressure_factor * (dz[0] * dz[last] - 0.5 * dot(dm, dm));
    const Real carried = root_ * more;
    return (root_ * dot(u_, n) + more) * dz + assemble(carried, carried * u_ + pressure * n, carried * enthalpy_);
  }

  [[nodiscard]] Speeds speeds(const Direction& n) const {
    const Real normal = dot(u_, n);
    const Real drift = normal - lag_ * normal;
    return {normal, drift + spread(normal), drift - spread(normal)};
  }
  [[nodiscard]] Real radius(const Direction& n) const {
    const Real normal = dot(u_, n);
    return abs(normal - lag_ * normal) + spread(normal);
  }
  /// A typical wave speed, whatever the direction.
  [[nodiscard]] Real scale() const { return sqrt(a_ * a_ + 2.0 * kinetic_); }
  [[nodiscard]] const Direction& velocity() const { return u_; }
  [[nodiscard]] const Real& sound() const { return a_; }
  [[nodiscard]] Real density() const { return root_ * root_; }
  /// A typical size of v.
  [[nodiscard]] Real amplitude() const { return density() * a_; }

  /// Which of the speeds each characteristic variable has.
  static constexpr int speed_of(int wave) { return wave < 2 ? wave + 1 : 0; }
  /// The characteristic variable whose residual marks discontinuities.
  static constexpr int entropy_wave = last;

  /// The matrix with the eigenvectors of A.n and the eigenvalues f.
  [[nodiscard]] Matrix matrix(const Direction& n, const Speeds& f) const {
    const auto [pressure, odd, even] = acoustic_block(n, f);
    Matrix m;
    m(0, 0) = pressure;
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

  /// The same matrix by its few parts, which are quicker to multiply by. It refers to n.
  struct Factored {
    const Direction* n;
    Real pressure;
    Real coupling;
    Real along;
    Real carried;

    State operator*(const State& v) const {
      const Direction momentum = v.template slice<1, Dim>();
      const Real through = dot(*n, momentum);
      return assemble(pressure * v[0] + coupling * through,
                      carried * momentum + (coupling * v[0] + along * through) * *n, carried * v[last]);
    }
  };
  [[nodiscard]] Factored factored(const Direction& n, const Speeds& f) const {
    const auto [pressure, odd, even] = acoustic_block(n, f);
    return {&n, pressure, odd, even - f[0], f[0]};
  }

  /// A.n v, for n of any length.
  [[nodiscard]] State convect(const Direction& n, const State& v) const {
    const Real normal = dot(u_, n);
    const Direction momentum = v.template slice<1, Dim>();
    return assemble(square(beta_) * normal * v[0] + a_ * dot(n, momentum), normal * momentum + (a_ * v[0]) * n,
                    normal * v[last]);
  }

  /// The same matrix in conserved variables, by columns: f[0] I plus one term for pressure and one for velocity.
  [[nodiscard]] Vec<Real, size * size> conserved_matrix(const Direction& n, const Speeds& f) const {
    const AcousticBlock block = acoustic_block(n, f);
    const Real odd = inverse_beta_ * block.coupling;
    const Real normal = dot(u_, n);
    const auto acoustic = [&](const Real& pressure, const Real& velocity) {
      const Real mass = pressure * inverse_c_;
      return assemble(mass, mass * u_ + velocity * n, mass * enthalpy_ + velocity * normal);
    };
    const State by_pressure =
        ((gas_.gamma - 1) * inverse_c_) * acoustic(square(inverse_beta_) * block.pressure - f[0], odd);
    const State by_velocity = acoustic(odd, block.velocity - f[0]);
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
    return gas_.pressure_factor * root_ * (enthalpy_ * dz[0] + dz[last] - dot(u_, dz.template slice<1, Dim>()));
  }
  [[nodiscard]] State from_parameter(const State& dz) const {
    const Real acoustic = pressure_change(dz) * inverse_c_;
    return assemble(inverse_beta_ * acoustic, root_ * (dz.template slice<1, Dim>() - dz[0] * u_),
                    2.0 * root_ * c_ * dz[0] - acoustic);
  }
  [[nodiscard]] State from_conserved(const State& du) const {
    const Direction dm = du.template slice<1, Dim>();
    const Real acoustic = (gas_.gamma - 1) * inverse_c_ * (du[last] - dot(u_, dm) + kinetic_ * du[0]);
    return assemble(beta_ * acoustic, dm - du[0] * u_, c_ * du[0] - acoustic);
  }
  [[nodiscard]] State to_conserved(const State& v) const {
    const Direction momentum = v.template slice<1, Dim>();
    const Real acoustic = inverse_beta_ * v[0];
    const Real mass = (acoustic + v[last]) * inverse_c_;
    return assemble(mass, momentum + mass * u_,
                    kinetic_ * mass + dot(u_, momentum) + gas_.rest_enthalpy * c_ * acoustic);
  }
  /// The change of the state that a residual brings about in unit pseudo-time.
  [[nodiscard]] State preconditioned(const State& residual) const {
    State v = from_conserved(residual);
    v[0] *= square(beta_);
    return to_conserved(v);
  }

  /// The change of (rho, rho u, rho H). Diffusion of these keeps the total enthalpy constant (Jameson 1995, 3.2).
  [[nodiscard]] State convected_change(const State& dz) const {
    const Real compression = (square(inverse_beta_) - 1.0) * square(inverse_c_) * pressure_change(dz);
    return root_ * dz + (root_ * dz[0] + compression) * assemble(Real(1.0), u_, enthalpy_);
  }
  [[nodiscard]] State convected_scale() const {
    const Real speed = scale();
    return density() * State::of([&](int k) { return k == 0 ? Real(1.0) : (k == last ? enthalpy_ : speed); });
  }

  /// The two acoustic waves along n, the shear waves, and the entropy wave. The map is orthogonal.
  [[nodiscard]] State to_characteristic(const Direction& n, const State& v) const {
    const Direction turned = reflect(n, v.template slice<1, Dim>());
    const Vec<Real, 2> acoustic = swap_acoustic(n, v[0], turned[0]);
    return State::of([&](int k) {
      if (k < 2) return acoustic[k];
      return k == last ? v[last] : turned[k - 1];
    });
  }
  [[nodiscard]] State from_characteristic(const Direction& n, const State& w) const {
    const Vec<Real, 2> acoustic = swap_acoustic(n, w[0], w[1]);
    const Direction turned = Direction::of([&](int k) { return k == 0 ? acoustic[1] : w[k + 1]; });
    return assemble(acoustic[0], reflect(n, turned), w[last]);
  }

  static State assemble(const Real& first, const Direction& middle, const Real& final) {
    return State::of([&](int k) { return k == 0 ? first : (k == last ? final : middle[k - 1]); });
  }

 private:
  /// The part of a matrix that couples the pressure with the velocity along the normal.
  struct AcousticBlock {
    Real pressure;
    Real coupling;
    Real velocity;
  };

  /// Half the difference between the two acoustic speeds.
  [[nodiscard]] Real spread(const Real& normal) const {
    return gas_.is_slow() ? sqrt(square(lag_ * normal) + a_ * a_) : c_;
  }

  [[nodiscard]] AcousticBlock acoustic_block(const Direction& n, const Speeds& f) const {
    const Real even = 0.5 * (f[1] + f[2]);
    const Real odd = 0.5 * (f[1] - f[2]);
    if (!gas_.is_slow()) return {even, odd, even};
    const Real normal = dot(u_, n);
    const Real slope = odd / spread(normal);
    return {even - slope * lag_ * normal, slope * a_, even + slope * lag_ * normal};
  }

  /// Reflects pressure and normal velocity into the two acoustic waves, or back.
  [[nodiscard]] Vec<Real, 2> swap_acoustic(const Direction& n, const Real& first, const Real& second) const {
    Real cosine = 0.5 * std::numbers::sqrt2;
    Real sine = cosine;
    if (gas_.is_slow()) {
      const Real tilt = 0.5 * lag_ * dot(u_, n) / spread(dot(u_, n));
      cosine = sqrt(0.5 - tilt);
      sine = sqrt(0.5 + tilt);
    }
    return {cosine * first + sine * second, sine * first - cosine * second};
  }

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

  GasConstants gas_;
  Real root_;
  Direction u_;
  Real enthalpy_;
  Real kinetic_;
  Real c_;
  Real inverse_c_;
  Real beta_ = 1.0;
  Real inverse_beta_ = 1.0;
  Real lag_ = 0.0;  ///< (1 - beta^2) / 2: the share of the flow's speed by which sound falls behind it
  Real a_;
};

}  // namespace fluctus

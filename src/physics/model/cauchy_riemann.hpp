#pragma once

#include "physics/model/model_equation.hpp"

namespace fluctus {

/// (A - x) U_x + (B - y) U_y = 0 with A = diag(1, -1) and B = [[0, 1], [1, 0]]: the self-similar form of a Riemann
/// problem for the Cauchy-Riemann equations, elliptic inside the unit circle (Abgrall and Mezine 2004, eq. 33).
class CauchyRiemann : public ModelEquation<CauchyRiemann, 2, 2> {
 public:
  template <class Real>
  class Waves : public ModelWaves<Waves<Real>, Real, 2> {
   public:
    using Pair = Vec<Real, 2>;

    Waves(const Pair& position, double magnitude)
        : ModelWaves<Waves<Real>, Real, 2>(magnitude), drift_(Real(-1.0) * position) {}

    [[nodiscard]] Pair flux(const Vec<Real, 4>& z, const Pair& n) const {
      const Real drift = dot(drift_, n);
      return {(drift + n[0]) * z[0] + n[1] * z[1], n[1] * z[0] + (drift - n[0]) * z[1]};
    }
    [[nodiscard]] const Pair& velocity() const { return drift_; }
    [[nodiscard]] Real scale() const { return sqrt(1.0 + dot(drift_, drift_)); }
    [[nodiscard]] Pair speeds(const Pair& n) const { return {dot(drift_, n) + 1.0, dot(drift_, n) - 1.0}; }
    [[nodiscard]] WaveMatrix<Real, 2> matrix(const Pair& n, const Pair& f) const {
      const Real even = 0.5 * (f[0] + f[1]);
      const Real odd = 0.5 * (f[0] - f[1]);
      return {{even + odd * n[0], odd * n[1], even - odd * n[0]}};
    }

    /// The eigenvectors lie at half the angle of n. This reflection onto them is its own inverse.
    [[nodiscard]] Pair to_characteristic(const Pair& n, const Pair& v) const {
      const Real cosine = sqrt(max(0.5 + 0.5 * n[0], Real(0.0)));
      const Real size = sqrt(max(0.5 - 0.5 * n[0], Real(0.0)));
      const Real sine = select(n[1] < Real(0.0), -size, size);
      return {cosine * v[0] + sine * v[1], sine * v[0] - cosine * v[1]};
    }
    [[nodiscard]] Pair from_characteristic(const Pair& n, const Pair& w) const { return to_characteristic(n, w); }

   private:
    Pair drift_;
  };

  using ModelEquation::ModelEquation;

  [[nodiscard]] static Vec<double, 2> coefficients_at(const Point& point) { return vec_of<2>(point); }

  template <class Real>
  [[nodiscard]] Waves<Real> waves(const Vec<Real, 4>& z) const {
    return {z.template slice<2, 2>(), magnitude};
  }
};

}  // namespace fluctus

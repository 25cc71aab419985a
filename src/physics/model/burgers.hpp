#pragma once

#include "physics/model/model_equation.hpp"

namespace fluctus {

/// (u^2 / 2)_x + u_y = 0
class Burgers : public ModelEquation<Burgers, 1, 0> {
 public:
  template <class Real>
  struct Waves : ScalarWaves<Waves<Real>, Real> {
    using ScalarWaves<Waves<Real>, Real>::ScalarWaves;

    [[nodiscard]] Vec<Real, 1> flux(const Vec<Real, 1>& z, const Vec<Real, 2>& n) const {
      return {z[0] * (0.5 * z[0] * n[0] + n[1])};
    }
  };

  using ModelEquation::ModelEquation;

  template <class Real>
  [[nodiscard]] Waves<Real> waves(const Vec<Real, 1>& z) const {
    return {{z[0], Real(1.0)}, magnitude};
  }
};

}  // namespace fluctus

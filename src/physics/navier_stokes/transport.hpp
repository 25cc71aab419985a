#pragma once

#include "base/simd/pack.hpp"
#include "case/problem.hpp"

namespace fluctus {

/// The viscosity and the conductivity of a perfect gas. Temperatures are over the free stream's.
struct Transport {
  static constexpr double prandtl = 0.72;
  static constexpr double turbulent_prandtl = 0.9;
  static constexpr double sutherland_kelvin = 110.33;

  explicit Transport(const Problem& problem)
      : free_stream(problem.flow.mach * problem.reference.length / problem.flow.reynolds.value_or(1)),
        sutherland(sutherland_kelvin / problem.flow.temperature),
        heat_capacity(1 / (problem.flow.gamma - 1)),
        is_constant(problem.flow.viscosity == ViscosityLaw::constant) {}

  template <class Real>
  [[nodiscard]] Real viscosity(const Real& temperature) const {
    if (is_constant) return free_stream;
    return (free_stream * (1 + sutherland)) * temperature * sqrt(temperature) / (temperature + sutherland);
  }
  template <class Real>
  [[nodiscard]] Real conductivity(const Real& laminar, const Real& eddy) const {
    return (heat_capacity / prandtl) * laminar + (heat_capacity / turbulent_prandtl) * eddy;
  }

  double free_stream;  ///< the viscosity there
  double sutherland;
  double heat_capacity;
  bool is_constant;
};

}  // namespace fluctus

#pragma once

#include "physics/equations.hpp"
#include "schemes/batches.hpp"
#include "schemes/recipe.hpp"

namespace fluctus {

/// Splits differences across an edge into components that each diffuse at a speed of their own (Jameson 1995,
/// section 3). The last component is the pressure, which CUSP diffuses and the pressure switches watch.
template <class Equations, class Real>
class EdgeSplitting {
 public:
  static constexpr int size = Equations::size;
  using Waves = typename Equations::template Waves<Real>;
  using State = Vec<Real, size>;
  using Direction = Vec<Real, Equations::dim>;
  using Components = Vec<Real, size + 1>;

  /// `shock` and `strong_shock` go from 0 to 1, and add diffusion to the slow waves. For `slow_share`, see SlowFloors.
  EdgeSplitting(const Recipe& recipe, const Waves& waves, const Direction& n, const Real& pressure, const Real& shock,
                const Real& strong_shock, const Real& slow_share)
      : waves_(waves), n_(n), is_roe_(recipe.splitting == Splitting::roe) {
    const auto eigenvalues = waves.speeds(n);
    const Real floor = recipe.floor + strong_shock;
    if (is_roe_) {
      auto rounded = RoundedAbs(floor * waves.scale())(eigenvalues);
      rounded[0] = RoundedAbs(slow_share * floor * waves.scale())(eigenvalues.template slice<0, 1>())[0];
      speeds = Components::of([&](int k) { return k < size ? rounded[Waves::speed_of(k)] : Real(0.0); });
      drifts = Components::of([&](int k) { return eigenvalues[Waves::speed_of(k % size)]; });
      scales = Components::of([&](int k) { return k < size ? waves.amplitude() : pressure; });
      return;
    }
    const State typical = waves.convected_scale();
    const Real radius = waves.radius(n);
    speeds = Components::of([&](int k) { return k < size ? radius : Real(0.0); });
    drifts = Components::of([&](int) { return dot(waves.velocity(), n); });
    scales = Components::of([&](int k) { return k < size ? typical[k] : pressure; });
    if constexpr (Equations::is_gas) {
      if (recipe.splitting == Splitting::cusp) split_pressure(drifts[0] / waves.sound(), shock, strong_shock);
    }
  }

  Components speeds;  ///< of diffusion, which is half of each times its component's difference
  Components drifts;  ///< their signs say which side is upstream
  Components scales;  ///< typical sizes, for thresholds

  [[nodiscard]] Components of_parameter(const State& dz) const {
    const State v = is_roe_ ? waves_.to_characteristic(n_, waves_.from_parameter(dz)) : waves_.convected_change(dz);
    return Components::of([&](int k) { return k < size ? v[k] : waves_.pressure_change(dz); });
  }
  [[nodiscard]] Components of_flux(const State& flux) const {
    const State v = is_roe_ ? waves_.to_characteristic(n_, waves_.from_conserved(flux)) : flux;
    return Components::of([&](int k) { return k < size ? v[k] : Real(0.0); });
  }
  [[nodiscard]] State to_flux(const Components& components) const {
    State flux = components.template slice<0, size>();
    if (is_roe_) return waves_.to_conserved(waves_.from_characteristic(n_, flux));
    if constexpr (Equations::is_gas) flux += Waves::assemble(Real(0.0), components[size] * n_, Real(0.0));
    return flux;
  }

  /// The blending polynomials f1 and f2 of section 3.2, at this Mach number along the normal.
  void split_pressure(const Real& mach, const Real& shock, const Real& strong_shock) {
    const Real at_rest = 0.25 + 0.25 * shock;
    const Real subsonic = clamp(mach, -1.0, 1.0);
    const Real squared = square(subsonic);
    const Real f1 = at_rest + squared * (1.5 - 2.0 * at_rest + (at_rest - 0.5) * squared) + abs(mach - subsonic);
    const Real speed = f1 * waves_.sound() + 0.5 * strong_shock * waves_.scale();
    speeds = Components::of([&](int k) { return k < size ? speed : 0.5 * subsonic * (3.0 - squared); });
  }

 private:
  const Waves& waves_;
  const Direction& n_;
  bool is_roe_;
};

}  // namespace fluctus

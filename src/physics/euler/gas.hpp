#pragma once

#include <numbers>

#include "physics/equations.hpp"

namespace fluctus {

template <class Number>
struct PrimitiveOf {
  Number density;
  Triple<Number> velocity;
  Number overpressure;  ///< over the free stream's pressure
};
using Primitive = PrimitiveOf<double>;

template <class Number>
PrimitiveOf<Number> constant(const Primitive& state) {
  return {state.density, constant<Number>(state.velocity), state.overpressure};
}

/// The directions of drag, of lift and of a nose-up moment.
struct WindAxes {
  Point drag;
  Point lift;
  Point pitch;

  WindAxes(const Flow& flow, int dimension) {
    const double angle = flow.alpha * std::numbers::pi / 180;
    const Point forward{1, 0, 0};
    const Point up = dimension == 2 || flow.up == UpAxis::y ? Point{0, 1, 0} : Point{0, 0, 1};
    drag = std::cos(angle) * forward + std::sin(angle) * up;
    lift = std::cos(angle) * up - std::sin(angle) * forward;
    pitch = cross(up, forward);
  }
};

/// What kernels need to know of a perfect gas. Density and sound speed are 1 in the free stream.
///
/// States and parameter vectors are stored less their values in that gas at rest, and pressures less the free stream's.
/// At Mach 0.001 the whole flow lies in the pressure's seventh digit, and would otherwise drown in round-off.
struct GasConstants {
  double gamma;
  double rest_pressure = 1 / gamma;
  double rest_enthalpy = 1 / (gamma - 1);
  double pressure_factor = (gamma - 1) / gamma;
  double least_slowness = 1;  ///< see beta_squared()

  /// More is more robust at stagnation points, and less gives less false drag.
  static constexpr double slowness_per_mach_squared = 0.4;
  /// The preconditioning has faded out a little below this Mach number, since it helps no transonic flow.
  static constexpr double unslowed_mach = 0.72;

  /// Preconditions a flow whose typical Mach number is given.
  void slow_sound(double mach) {
    least_slowness = slowness_per_mach_squared * mach * mach + std::pow(mach / unslowed_mach, 6);
  }
  /// Whether the equations are preconditioned for low speed.
  [[nodiscard]] bool is_slow() const { return least_slowness < 1; }

  /// The square of the factor by which sound is slowed. It follows the local Mach number, with a floor for stagnation
  /// points, and levels off smoothly at 1.
  template <class Real>
  [[nodiscard]] Real beta_squared(const Real& mach_squared) const {
    const Real slowness = min(least_slowness + slowness_per_mach_squared * mach_squared, Real(1.0));
    return slowness * (2.0 - slowness);
  }

  template <class Real, int Size>
  [[nodiscard]] Vec<Real, Size> whole_parameter(Vec<Real, Size> z) const {
    z[0] += 1.0;
    z[Size - 1] += rest_enthalpy;
    return z;
  }
  template <class Real, int Size>
  [[nodiscard]] Real overpressure(const Vec<Real, Size>& z) const {
    const auto m = z.template slice<1, Size - 2>();
    return pressure_factor * (z[0] * (z[Size - 1] + rest_enthalpy) + z[Size - 1] - 0.5 * dot(m, m));
  }
};

/// A perfect gas and its free stream.
struct Gas : GasConstants {
  double mach;
  WindAxes axes;

  Gas(const Flow& flow, int dimension) : GasConstants{flow.gamma}, mach(flow.mach), axes(flow, dimension) {}

  [[nodiscard]] Primitive free_stream() const { return {1, mach * axes.drag, 0}; }
  template <class Number = double>
  [[nodiscard]] Number pressure(const PrimitiveOf<Number>& state) const {
    return rest_pressure + state.overpressure;
  }
  /// A gas at rest has no dynamic pressure to refer to, so its coefficients are plain pressures and forces.
  [[nodiscard]] double dynamic_pressure() const { return mach > 0 ? 0.5 * mach * mach : 1; }
  template <class Number = double>
  [[nodiscard]] Number sound(const PrimitiveOf<Number>& state) const {
    return sqrt(gamma * pressure(state) / state.density);
  }
  /// The square of the sound speed, which is the temperature, in the free stream brought to rest.
  [[nodiscard]] double total_temperature() const { return 1 + 0.5 * (gamma - 1) * mach * mach; }

  /// The state with the entropy and the total temperature of `like`, at another velocity, if a gas can reach that.
  template <class Number = double>
  [[nodiscard]] PrimitiveOf<Number> isentropic(const Primitive& like, const Triple<Number>& velocity) const {
    const Number gain = 0.5 * (dot(like.velocity, like.velocity) - dot(velocity, velocity));
    const Number warming = max(gain * pressure_factor * like.density / pressure(like), -0.999);
    const Number rise = expm1(log1p(warming) / pressure_factor);
    return {like.density * (1.0 + rise) / (1.0 + warming), velocity, like.overpressure + rise * pressure(like)};
  }

  /// What the user gave, and the free stream for the rest.
  [[nodiscard]] Primitive state_at(const StateSpec& spec, const Point& point) const {
    Primitive state = free_stream();
    if (spec.density.given()) state.density = spec.density.at(point);
    if (spec.pressure.given()) state.overpressure = spec.pressure.at(point) - rest_pressure;
    if (spec.temperature.given() && spec.density.given()) {
      state.overpressure = (state.density * spec.temperature.at(point) - 1) * rest_pressure;
    } else if (spec.temperature.given()) {
      state.density = gamma * pressure(state) / spec.temperature.at(point);
    }
    for (std::size_t k = 0; k < 3 && !spec.velocity.empty(); ++k) {
      state.velocity[k] = k < spec.velocity.size() ? spec.velocity[k].at(point) : 0;
    }
    return state;
  }
};

}  // namespace fluctus

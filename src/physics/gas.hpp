#pragma once

#include <numbers>

#include "physics/equations.hpp"

namespace fluctus {

struct Primitive {
  double density;
  Point velocity;
  double pressure;
};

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

/// A perfect gas and its free stream, in which density and sound speed are 1.
struct Gas {
  double gamma;
  double mach;
  WindAxes axes;

  Gas(const Flow& flow, int dimension) : gamma(flow.gamma), mach(flow.mach), axes(flow, dimension) {}

  [[nodiscard]] Primitive free_stream() const { return {1, mach * axes.drag, 1 / gamma}; }
  /// A gas at rest has no dynamic pressure to refer to, so its coefficients are plain pressures and forces.
  [[nodiscard]] double dynamic_pressure() const { return mach > 0 ? 0.5 * mach * mach : 1; }
  [[nodiscard]] double sound(const Primitive& state) const { return std::sqrt(gamma * state.pressure / state.density); }
  /// The square of the sound speed, which is the temperature, in the free stream brought to rest.
  [[nodiscard]] double total_temperature() const { return 1 + 0.5 * (gamma - 1) * mach * mach; }

  /// The state at `temperature` that has the entropy of `like`.
  [[nodiscard]] Primitive isentropic(const Primitive& like, double temperature, const Point& velocity) const {
    const double density =
        like.density * std::pow(temperature * like.density / (gamma * like.pressure), 1 / (gamma - 1));
    return {density, velocity, density * temperature / gamma};
  }

  /// What the user gave, and the free stream for the rest.
  [[nodiscard]] Primitive state_at(const StateSpec& spec, const Point& point) const {
    Primitive state = free_stream();
    if (spec.density.given()) state.density = spec.density.at(point);
    if (spec.pressure.given()) state.pressure = spec.pressure.at(point);
    for (std::size_t k = 0; k < 3 && !spec.velocity.empty(); ++k) {
      state.velocity[k] = k < spec.velocity.size() ? spec.velocity[k].at(point) : 0;
    }
    return state;
  }
};

}  // namespace fluctus

#include "physics/gas_boundary.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "fluctus/error.hpp"

namespace fluctus {
namespace {

/// A point vortex in a compressible stream (Thomas and Salas 1986), with the circulation that carries a lift of 1.
Point unit_swirl(const Gas& gas, const Point& offset) {
  const double across = dot(offset, gas.axes.lift);
  const double strength = std::sqrt(1 - gas.mach * gas.mach) / (2 * std::numbers::pi * gas.mach);
  return (strength / (dot(offset, offset) - square(gas.mach * across))) * Point{offset[1], -offset[0], 0};
}

Point inflow_direction(const Gas& gas, const BoundaryCondition& condition) {
  if (condition.direction.empty()) return gas.axes.drag;
  Point direction{};
  std::copy_n(condition.direction.begin(), std::min<std::size_t>(3, condition.direction.size()), direction.begin());
  return (1 / norm(direction)) * direction;
}

}  // namespace

double driven_speed(const Gas& gas, const BoundaryCondition& condition, const Point& point) {
  const Primitive given = gas.state_at(condition.state, point);
  const double head =
      std::abs(given.overpressure) + std::abs(condition.total_pressure.value_or(gas.rest_pressure) - gas.rest_pressure);
  const double speed = condition.state.velocity.empty() ? 0 : norm(given.velocity);
  return std::sqrt(speed * speed + 2 * head);
}

OpenBoundary::OpenBoundary(const Gas& gas, const Setting& setting, const BoundaryCondition& condition,
                           const Point& point)
    : given_(gas.state_at(condition.state, point)) {
  if (!(given_.density > 0 && gas.pressure(given_) > 0 &&
        std::isfinite(given_.density + given_.overpressure + norm(given_.velocity)))) {
    throw InputError(
        fmt::format("the boundary state at ({:.6g}, {:.6g}, {:.6g}) has density {:g}, pressure {:g} and speed {:g}\n"
                    "density and pressure must be positive, and all three finite",
                    point[0], point[1], point[2], given_.density, gas.pressure(given_), norm(given_.velocity)));
  }
  const bool has_totals = condition.total_pressure || condition.total_temperature || !condition.direction.empty();
  if (condition.type == BoundaryType::inlet && has_totals) {
    const double temperature = condition.total_temperature.value_or(gas.total_temperature());
    const double pressure = condition.total_pressure.value_or(gas.pressure(gas.isentropic(gas.free_stream(), {})));
    given_ = {gas.gamma * pressure / temperature, {}, pressure - gas.rest_pressure};
    direction_ = inflow_direction(gas, condition);
    kind_ = Kind::reservoir;
    if (gas.mach >= 1) {  // nothing travels upstream, so the free stream's Mach number completes the state
      given_ = gas.isentropic(given_, gas.mach * std::sqrt(temperature / gas.total_temperature()) * direction_);
      kind_ = Kind::state;
    }
  } else if (condition.type == BoundaryType::outlet && condition.state.pressure.given()) {
    kind_ = Kind::back_pressure;
  } else if (condition.type == BoundaryType::farfield && setting.problem->flow.vortex && gas.mach > 0 && gas.mach < 1) {
    kind_ = Kind::vortex;
    swirl_ = unit_swirl(gas, point - setting.body_centre);
  }
}

Primitive OpenBoundary::outside(const Gas& gas, const Primitive& inside, const Point& normal, double lift) const {
  switch (kind_) {
    case Kind::vortex: {
      const Point velocity = given_.velocity + lift * swirl_;
      const double fastest = std::sqrt(gas.rest_enthalpy + square(gas.mach));  // cools the stream by half
      return gas.isentropic(given_, fastest / std::max(norm(velocity), fastest) * velocity);
    }
    case Kind::reservoir:
      return from_reservoir(gas, inside, normal);
    case Kind::back_pressure: {
      // Only the incoming acoustic wave separates the two states.
      const double c = gas.sound(inside);
      const double ratio = gas.pressure(given_) / gas.pressure(inside);
      const double c_outside = c * std::pow(ratio, 0.5 * (gas.gamma - 1) / gas.gamma);
      return {gas.gamma * gas.pressure(given_) / square(c_outside),
              inside.velocity + 2 * (c - c_outside) / (gas.gamma - 1) * normal, given_.overpressure};
    }
    case Kind::state:
      break;
  }
  return given_;
}

// The speed along the given direction that has the reservoir's totals and the inside's outgoing Riemann invariant.
Primitive OpenBoundary::from_reservoir(const Gas& gas, const Primitive& inside, const Point& normal) const {
  const double half = 0.5 * (gas.gamma - 1);
  const double total = square(gas.sound(given_));
  const double invariant = gas.sound(inside) + half * dot(inside.velocity, normal);
  const double slope = -half * dot(direction_, normal);  // c = invariant + slope * speed
  const double a = slope * slope + half;
  const double b = invariant * slope;
  const double root = std::sqrt(std::max(0.0, b * b + a * (total - invariant * invariant)));
  const double speed = std::clamp((root - b) / a, 0.0, std::sqrt(total / (1 + half)));
  return gas.isentropic(given_, speed * direction_);
}

}  // namespace fluctus

#include "physics/euler/gas_boundary.hpp"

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

/// The normal Mach number from which an inlet goes over to its supersonic state, and how steeply. A gentle slope
/// would let the flow settle in between.
constexpr double nearly_sonic = 0.95;
constexpr double supersonic_slope = 10;
/// Bounds a flow that enters almost along the boundary.
constexpr double fastest_oblique_inflow = 2;

[[noreturn]] void refuse_data(const Point& point, const std::string& fault) {
  throw InputError(
      fmt::format("the boundary state at ({:.6g}, {:.6g}, {:.6g}) {}", point[0], point[1], point[2], fault));
}

Point inflow_direction(const Gas& gas, const BoundaryCondition& condition, const Point& point) {
  if (condition.direction.empty()) return gas.axes.drag;
  Point direction{};
  for (std::size_t k = 0; k < std::min<std::size_t>(3, condition.direction.size()); ++k)
    direction[k] = condition.direction[k].at(point);
  if (!std::isnormal(norm(direction))) refuse_data(point, "has no direction\nit must be finite, and not zero");
  return (1 / norm(direction)) * direction;
}

// The state behind a wave that faces upstream, by the Rankine-Hugoniot relations. A back pressure that a normal shock
// cannot reach thus enters a supersonic flow too, and an expansion ends where the flow chokes.
template <class Number>
PrimitiveOf<Number> against_back_pressure(const Gas& gas, const PrimitiveOf<Number>& inside,
                                          const Triple<Number>& normal, const Number& overpressure) {
  const double half = 0.5 * (gas.gamma - 1);
  const Number pressure = gas.pressure(inside);
  const Number mach = clamp(dot(inside.velocity, normal) / gas.sound(inside), 0.0, 1.0);
  const Number choking = pressure * pow((1.0 + half * mach) / (1 + half), gas.gamma / half);
  const Number rise = max(overpressure - inside.overpressure, choking - pressure);
  const Number stiffness = gas.gamma * pressure + (1 + half) * rise;
  return {inside.density * stiffness / (stiffness - rise),
          inside.velocity - (rise / sqrt(inside.density * stiffness)) * normal, inside.overpressure + rise};
}

double value_or(const Formula& formula, const Point& point, double otherwise) {
  return formula.given() ? formula.at(point) : otherwise;
}

}  // namespace

double driven_speed(const Gas& gas, const BoundaryCondition& condition, const Point& point) {
  const Primitive given = gas.state_at(condition.state, point);
  const double head = std::abs(given.overpressure) +
                      std::abs(value_or(condition.total_pressure, point, gas.rest_pressure) - gas.rest_pressure);
  const double speed = condition.state.velocity.empty() ? 0 : norm(given.velocity);
  return std::sqrt(speed * speed + 2 * head);
}

OpenBoundary::OpenBoundary(const Gas& gas, const Setting& setting, const BoundaryCondition& condition,
                           const Point& point)
    : given_(gas.state_at(condition.state, point)) {
  if (!(given_.density > 0 && gas.pressure(given_) > 0 &&
        std::isfinite(given_.density + given_.overpressure + norm(given_.velocity)))) {
    refuse_data(point, fmt::format("has density {:g}, pressure {:g} and speed {:g}\n"
                                   "density and pressure must be positive, and all three finite",
                                   given_.density, gas.pressure(given_), norm(given_.velocity)));
  }
  if (condition.type == BoundaryType::inlet && (condition.has_totals() || !condition.direction.empty())) {
    const double temperature = value_or(condition.total_temperature, point, gas.total_temperature());
    const double pressure =
        value_or(condition.total_pressure, point, gas.pressure(gas.isentropic(gas.free_stream(), {})));
    if (!(temperature > 0 && pressure > 0 && std::isfinite(temperature + pressure)))
      refuse_data(point, "has impossible totals\nthey must be positive and finite");
    given_ = {gas.gamma * pressure / temperature, {}, pressure - gas.rest_pressure};
    direction_ = inflow_direction(gas, condition, point);
    kind_ = Kind::reservoir;
  } else if (condition.type == BoundaryType::outlet &&
             (condition.state.pressure.given() || setting.problem->flow.reynolds)) {
    kind_ = Kind::back_pressure;
  } else if (condition.type == BoundaryType::farfield && setting.problem->flow.vortex && gas.mach > 0 && gas.mach < 1) {
    kind_ = Kind::vortex;
    swirl_ = unit_swirl(gas, point - setting.body_centre);
  }
  if (condition.type == BoundaryType::farfield && setting.problem->flow.reynolds) direction_ = gas.axes.drag;
}

template <class Number>
PrimitiveOf<Number> OpenBoundary::outside(const Gas& gas, const PrimitiveOf<Number>& inside,
                                          const Triple<Number>& normal, std::type_identity_t<Number> lift) const {
  if (kind_ == Kind::reservoir) return from_reservoir(gas, inside, normal);
  const PrimitiveOf<Number> given = kind_ == Kind::vortex ? with_vortex(gas, lift) : constant<Number>(given_);
  return holds_back_pressure(value_of(normal)) ? against_back_pressure(gas, inside, normal, given.overpressure) : given;
}

// A wake or a boundary layer leaves far more slowly than the free stream, but at its pressure.
bool OpenBoundary::holds_back_pressure(const Point& normal) const {
  constexpr double facing_downstream = 0.9;
  return kind_ == Kind::back_pressure || (kind_ != Kind::reservoir && dot(direction_, normal) > facing_downstream);
}

template <class Number>
PrimitiveOf<Number> OpenBoundary::with_vortex(const Gas& gas, const Number& lift) const {
  const Triple<Number> velocity = constant<Number>(given_.velocity) + lift * constant<Number>(swirl_);
  const double fastest = std::sqrt(gas.rest_enthalpy + square(gas.mach));  // cools the stream by half
  return gas.isentropic(given_, fastest / max(norm(velocity), fastest) * velocity);
}

// The speed along the given direction that has the reservoir's totals and the inside's outgoing Riemann invariant.
template <class Number>
PrimitiveOf<Number> OpenBoundary::from_reservoir(const Gas& gas, const PrimitiveOf<Number>& inside,
                                                 const Triple<Number>& normal) const {
  const Triple<Number> direction = constant<Number>(direction_);
  const double half = 0.5 * (gas.gamma - 1);
  const double total = square(gas.sound(given_));
  const Number invariant = gas.sound(inside) + half * dot(inside.velocity, normal);
  const Number slope = -half * dot(direction, normal);  // c = invariant + slope * speed
  const Number a = slope * slope + half;
  const Number b = invariant * slope;
  const Number root = sqrt(max(b * b + a * (total - invariant * invariant), 0.0));
  const auto speed_at = [&](const Number& mach) { return mach * sqrt(total / (1.0 + half * mach * mach)); };
  const Number facing = max(slope / half, 1 / fastest_oblique_inflow);
  Number speed = clamp((root - b) / a, 0.0, speed_at(max(1.0 / facing, gas.mach)));
  // Once nothing travels upstream, the free stream's Mach number completes the state.
  if (gas.mach * facing > 1.0) {
    const Number mach = speed / sqrt(total - half * speed * speed);
    const Number excess = max(mach * facing - nearly_sonic, 0.0);
    speed = speed_at(min(mach + supersonic_slope * gas.mach * excess, gas.mach));
  }
  return gas.isentropic(given_, speed * direction);
}

template Primitive OpenBoundary::outside(const Gas&, const Primitive&, const Point&, double) const;
template PrimitiveOf<Traced> OpenBoundary::outside(const Gas&, const PrimitiveOf<Traced>&, const Triple<Traced>&,
                                                   Traced) const;

}  // namespace fluctus

#include "studies/optimize/demands.hpp"

#include <fmt/format.h>

#include "mesh/source.hpp"

namespace fluctus {

Sloped Demand::excess(Sloped quantity) const {
  const double sign = constraint.relation == DesignConstraint::Relation::at_least ? -1 : 1;
  quantity.value = sign * (quantity.value - constraint.bound);
  for (double& slope : quantity.slopes) slope *= sign;
  return quantity;
}

double Demand::violation(double quantity) const {
  const bool is_drag = constraint.quantity == DesignConstraint::Quantity::cd;
  const double tolerated = is_on_force() ? (is_drag ? 1e-5 : 3e-4) : 2e-4 * std::abs(constraint.bound) + 1e-12;
  const double beyond = excess({quantity, {}}).value;
  return (constraint.relation == DesignConstraint::Relation::equal ? std::abs(beyond) : std::max(beyond, 0.0)) /
         tolerated;
}

std::vector<Demand> demands_of(const std::vector<DesignConstraint>& constraints, const Body& body,
                               std::size_t flights) {
  using Quantity = DesignConstraint::Quantity;
  const bool is_wing = body.mesh.dimension == 3;
  const std::vector<double> stations = is_wing ? std::vector{0.03, 0.25, 0.5, 0.75, 0.93} : std::vector{0.0};
  const auto where = [&](double station) { return is_wing ? fmt::format(" at {:g}% of the span", 100 * station) : ""; };
  std::vector<Demand> demands;
  for (const DesignConstraint& constraint : constraints) {
    if (constraint.quantity == Quantity::volume) demands.push_back({constraint, constraint.text});
    for (std::size_t k = 0; constraint.quantity < Quantity::volume && k < flights; ++k)
      demands.push_back(
          {constraint, constraint.text + (flights > 1 ? fmt::format(" in flight condition {}", k + 1) : ""), k});
    if (constraint.quantity != Quantity::thickness) continue;
    for (const double station : stations) {
      auto gauge = constraint.station ? ThicknessGauge::at(body, *constraint.station, station)
                                      : ThicknessGauge::at_thickest(body, station);
      if (!gauge)
        refuse(body.mesh, fmt::format("{} needs an upper and a lower side, and the walls have none{}", constraint.text,
                                      where(station)));
      demands.push_back({constraint, constraint.text + where(station), 0, std::move(gauge)});
    }
  }
  constexpr double thinnest = 0.25;
  for (const double station : stations) {
    for (const double along : {0.01, 0.05, 0.15, 0.3, 0.45, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99}) {
      const DesignConstraint apart{"",  Quantity::thickness, along, DesignConstraint::Relation::at_least, thinnest,
                                   true};
      if (auto gauge = ThicknessGauge::at(body, along, station))
        demands.push_back({apart,
                           fmt::format("the built-in thickness({})>={}*initial{}", along, thinnest, where(station)), 0,
                           std::move(gauge)});
    }
  }
  return demands;
}

}  // namespace fluctus

#pragma once

#include "studies/design/gauges.hpp"
#include "studies/design/search.hpp"
#include "studies/design/shape_space.hpp"

namespace fluctus {

/// One inequality or equation that a design must meet.
struct Demand {
  DesignConstraint constraint;  ///< its bound is absolute once the first design is known
  std::string name;             ///< for messages
  std::size_t flight = 0;
  std::optional<ThicknessGauge> gauge{};

  [[nodiscard]] bool is_on_force() const { return constraint.quantity < DesignConstraint::Quantity::volume; }
  [[nodiscard]] const char* force() const {
    return std::array{"cl", "cd", "cm"}.at(static_cast<std::size_t>(constraint.quantity));
  }
  /// How far the quantity lies on the wrong side of the bound.
  [[nodiscard]] Sloped excess(Sloped quantity) const;
  /// In units of what is tolerated; at most 1 if the demand is met.
  [[nodiscard]] double violation(double quantity) const;
};

/// The user's constraints, for each flight or each station of the span, and those that keep the two sides apart.
/// Throws InputError for a thickness where the body has none.
std::vector<Demand> demands_of(const std::vector<DesignConstraint>& constraints, const Body& body, std::size_t flights);

}  // namespace fluctus

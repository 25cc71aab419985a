#pragma once

#include "physics/euler/gas.hpp"

namespace fluctus {

/// The state outside one point of an open boundary.
class OpenBoundary {
 public:
  /// Throws InputError for a given state that no gas can have.
  OpenBoundary(const Gas& gas, const Setting& setting, const BoundaryCondition& condition, const Point& point);

  /// `normal` has length 1; `lift` is the force per unit span that the far-field vortex stands for.
  template <class Number>
  [[nodiscard]] PrimitiveOf<Number> outside(const Gas& gas, const PrimitiveOf<Number>& inside,
                                            const Triple<Number>& normal, std::type_identity_t<Number> lift) const;
  /// Whether the outside state differs from the inside one by a single wave, whose speed says if it comes in.
  [[nodiscard]] bool holds_back_pressure(const Point& normal) const;

 private:
  enum class Kind : std::uint8_t { state, vortex, reservoir, back_pressure };

  template <class Number>
  [[nodiscard]] PrimitiveOf<Number> from_reservoir(const Gas& gas, const PrimitiveOf<Number>& inside,
                                                   const Triple<Number>& normal) const;
  template <class Number>
  [[nodiscard]] PrimitiveOf<Number> with_vortex(const Gas& gas, const Number& lift) const;

  Kind kind_ = Kind::state;
  Primitive given_;
  Point direction_{};  ///< of the flow from a reservoir, or of a viscous free stream
  Point swirl_{};      ///< the vortex's velocity for a lift of 1
};

/// Roughly the speed that a condition's own data bring about, by Bernoulli's law; 0 if it has none.
double driven_speed(const Gas& gas, const BoundaryCondition& condition, const Point& point);

}  // namespace fluctus

#pragma once

#include "fluctus/result.hpp"
#include "physics/gas.hpp"

namespace fluctus {

/// Lift, drag and moment as a linear functional of the pressure at the walls' nodes: the integral of the Cp shown.
class ForceSum {
 public:
  /// `area` is the node's share of the wall's normal, which points out of the gas.
  void add(const Point& place, const Point& area, double overpressure) {
    force_ += overpressure * area;
    moment_ += overpressure * cross(place, area);
  }

  /// `place` was measured from the centre of moments.
  [[nodiscard]] Forces coefficients(const Gas& gas, const Reference& reference) const {
    const double scale = 1 / (gas.dynamic_pressure() * reference.area);
    return {scale * dot(force_, gas.axes.lift), scale * dot(force_, gas.axes.drag),
            scale * dot(moment_, gas.axes.pitch) / reference.length};
  }

 private:
  Point force_{};
  Point moment_{};
};

}  // namespace fluctus

#pragma once

#include "fluctus/result.hpp"
#include "mesh/face_shares.hpp"
#include "physics/gas.hpp"

namespace fluctus {

/// Lift, drag and moment as a linear functional of the pressure at the walls' nodes: the integral of the Cp shown.
class ForceSum {
 public:
  explicit ForceSum(const Problem& problem) : reference_(problem.reference), is_revolved_(problem.flow.axisymmetric) {}

  /// `shear` is the viscous force on a unit of area.
  void add(const SurfaceShare& share, double overpressure, const Point& shear = {}) {
    const Point force = overpressure * share.normal + share.area * shear;
    force_ += force;
    moment_ += cross(share.place - reference_.moment_point, force);
  }

  [[nodiscard]] Forces coefficients(const Gas& gas) const {
    const double scale = 1 / (gas.dynamic_pressure() * reference_.area);
    if (is_revolved_) return {.cd = scale * force_[0]};  // the radial forces cancel round the body
    return {scale * dot(force_, gas.axes.lift), scale * dot(force_, gas.axes.drag),
            scale * dot(moment_, gas.axes.pitch) / reference_.length};
  }

 private:
  Reference reference_;
  bool is_revolved_;
  Point force_{};
  Point moment_{};
};

}  // namespace fluctus

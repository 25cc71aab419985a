#pragma once

#include "fluctus/result.hpp"
#include "mesh/face_shares.hpp"
#include "physics/euler/gas.hpp"

namespace fluctus {

/// Lift, drag and moment as a linear functional of the pressure at the walls' nodes: the integral of the Cp shown.
template <class Number = double>
class ForceSum {
 public:
  explicit ForceSum(const Problem& problem) : reference_(problem.reference), is_revolved_(problem.flow.axisymmetric) {}

  void add(const Triple<Number>& place, const Triple<Number>& force) {
    force_ += force;
    moment_ += cross(place - constant<Number>(reference_.moment_point), force);
  }
  /// `shear` is the viscous force on a unit of area.
  void add(const SurfaceShare& share, const Number& overpressure, const Triple<Number>& shear = {}) {
    add(constant<Number>(share.place), overpressure * constant<Number>(share.normal) + share.area * shear);
  }

  /// CL, CD and CM.
  [[nodiscard]] Triple<Number> values(const Gas& gas) const {
    const double scale = 1 / (gas.dynamic_pressure() * reference_.area);
    if (is_revolved_) return {0.0, scale * force_[0], 0.0};  // the radial forces cancel round the body
    return {scale * dot(force_, constant<Number>(gas.axes.lift)), scale * dot(force_, constant<Number>(gas.axes.drag)),
            scale * dot(moment_, constant<Number>(gas.axes.pitch)) / reference_.length};
  }
  [[nodiscard]] Forces coefficients(const Gas& gas) const {
    const Point all = value_of(values(gas));
    return {all[0], all[1], all[2]};
  }

  /// Seeds the tape with the weighted coefficients, and with `lift` times the force that the vortex stands for.
  void seed(const Gas& gas, const Forces& weights, double lift = 0) const {
    const double of_cl = weights.cl + lift * gas.dynamic_pressure() * reference_.area;
    tape::seed(dot(values(gas), Triple<Number>{of_cl, weights.cd, weights.cm}), 1);
  }

 private:
  Reference reference_;
  bool is_revolved_;
  Triple<Number> force_{};
  Triple<Number> moment_{};
};

}  // namespace fluctus

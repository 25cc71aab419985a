#pragma once

#include "physics/navier_stokes/transport.hpp"
#include "physics/turbulence/spalart_allmaras.hpp"

namespace fluctus {

/// Roughly the boundary layer of a flat plate, as a state to start from.
class UsualLayer {
 public:
  explicit UsualLayer(const Problem& problem)
      : viscosity_(Transport(problem).free_stream),
        friction_speed_(friction_share * problem.flow.mach),
        thickness_(0.1 * problem.reference.length * std::pow(problem.flow.reynolds.value_or(1), -0.2)),
        laminar_thickness_(1.5 * problem.reference.length / std::sqrt(problem.flow.reynolds.value_or(1))),
        is_turbulent_(problem.flow.is_turbulent()) {}

  /// Of the speed outside the layer.
  [[nodiscard]] double speed_share(double distance) const {
    const double laminar = std::tanh(distance / laminar_thickness_);
    const double y_plus = distance * friction_speed_ / viscosity_;
    const double u_plus = std::min(y_plus, std::log1p(y_plus) / sa::kappa + 5);
    return is_turbulent_ ? std::min(1.0, friction_share * u_plus + distance / thickness_ * 0.1) : laminar;
  }

  /// The turbulence model's unknown, by a mixing length.
  [[nodiscard]] double eddy(double distance) const {
    return sa::kappa * friction_speed_ * distance * std::exp(-distance / thickness_) +
           sa::free_stream_ratio * viscosity_ * std::min(1.0, distance / thickness_);
  }

 private:
  /// The friction speed over the free stream's.
  static constexpr double friction_share = 0.04;

  double viscosity_;
  double friction_speed_;
  double thickness_;
  double laminar_thickness_;
  bool is_turbulent_;
};

}  // namespace fluctus

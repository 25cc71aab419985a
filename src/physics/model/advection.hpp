#pragma once

#include "physics/model/model_equation.hpp"

namespace fluctus {

/// a(x) . grad u = 0, with the velocity frozen at its mean over each cell or edge.
class Advection : public ModelEquation<Advection, 1, 2> {
 public:
  template <class Real>
  struct Waves : ScalarWaves<Waves<Real>, Real> {
    using ScalarWaves<Waves<Real>, Real>::ScalarWaves;

    [[nodiscard]] Vec<Real, 1> flux(const Vec<Real, 3>& z, const Vec<Real, 2>& n) const {
      return {dot(this->velocity(), n) * z[0]};
    }
  };

  explicit Advection(const Setting& setting) : ModelEquation(setting), velocity_(&setting.problem->flow.velocity) {
    if (velocity_->size() != 2) {
      throw InputError(
          "the advection equation needs flow.velocity with two components\nfor example: velocity = [\"y\", \"-x\"]");
    }
  }

  [[nodiscard]] Vec<double, 2> coefficients_at(const Point& point) const {
    return {(*velocity_)[0].at(point), (*velocity_)[1].at(point)};
  }

  template <class Real>
  [[nodiscard]] Waves<Real> waves(const Vec<Real, 3>& z) const {
    return {z.template slice<1, 2>(), magnitude};
  }

 private:
  const std::vector<Formula>* velocity_;
};

}  // namespace fluctus

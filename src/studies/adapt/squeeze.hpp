#pragma once

#include "mesh/cell_geometry.hpp"
#include "studies/adapt/plane_metric.hpp"

namespace fluctus {

/// A map of the plane that leaves a disc alone, and shrinks distances beyond it to their logarithm. BAMG places points
/// on a lattice of 2^23 steps, which is too coarse for both a trailing edge and a far field.
class Squeeze {
 public:
  explicit Squeeze(const Box& kept) : centre_(0.5 * (kept.low + kept.high)), radius_(0.5 * norm(kept.extent())) {}

  [[nodiscard]] Point to(const Point& point) const {
    const double r = reach(point);
    return r <= 1 ? point : centre_ + ((1 + std::log(r)) / r) * (point - centre_);
  }
  [[nodiscard]] Point from(const Point& image) const {
    const double r = reach(image);
    return r <= 1 ? image : centre_ + (std::exp(r - 1) / r) * (image - centre_);
  }
  /// The metric at the point's image.
  [[nodiscard]] PlaneMetric to(const Point& point, const PlaneMetric& metric) const {
    const double r = reach(point);
    if (r <= 1) return metric;
    const Point away = point - centre_;
    return sandwiched(
        metric,
        PrincipalAxes({away[0] * away[0], away[0] * away[1], away[1] * away[1]}).with(r, r / (1 + std::log(r))));
  }
  /// The size of a box's image.
  [[nodiscard]] double size_of(const Box& box) const { return norm(to(box.high) - to(box.low)); }

 private:
  [[nodiscard]] double reach(const Point& point) const { return norm(point - centre_) / radius_; }

  Point centre_;
  double radius_;
};

}  // namespace fluctus

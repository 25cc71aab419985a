#pragma once

#include <functional>

#include "mesh/generators/plane.hpp"
#include "mesh/generators/spline.hpp"

namespace fluctus::meshgen {

/// The spline through the points between two corners of a polygon.
class SmoothCurve {
 public:
  /// The last point of a `closed` curve repeats the first.
  SmoothCurve(const Outline& points, bool closed);

  /// By the length along the polygon.
  [[nodiscard]] Complex operator()(double along) const;
  [[nodiscard]] double length() const { return length_; }
  /// Points from the first on, without the last, about as far apart as size(place, tangent) asks, and so that the curve
  /// turns by no more than an angle between two.
  [[nodiscard]] Outline divide(const std::function<double(Complex, Complex)>& size, double greatest_turn = 1) const;

 private:
  Spline<Complex> spline_;
  double length_ = 0;
  int least_steps_;
};

/// The angle by which a polygon turns left at a point.
inline double turn_at(Complex before, Complex at, Complex after) { return std::arg((after - at) / (at - before)); }

/// Parts a polygon at its corners: where it turns sharply, or far more than at the points beside. If its last point
/// repeats its first, it is closed.
std::vector<SmoothCurve> smooth_curves(Outline polygon);

}  // namespace fluctus::meshgen

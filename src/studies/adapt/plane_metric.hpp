#pragma once

#include <cmath>

#include "backends/mesher.hpp"

// Algebra of symmetric 2x2 matrices.
namespace fluctus {

/// The eigenvalues, the greater first, and the angle of its eigenvector.
struct PrincipalAxes {
  double first;
  double second;
  double angle;

  explicit PrincipalAxes(const PlaneMetric& m) : angle(0.5 * std::atan2(2 * m[1], m[0] - m[2])) {
    const double radius = std::hypot(0.5 * (m[0] - m[2]), m[1]);
    first = 0.5 * (m[0] + m[2]) + radius;
    second = first - 2 * radius;
  }
  /// The matrix with the same axes and these eigenvalues.
  [[nodiscard]] PlaneMetric with(double along, double across) const {
    const double c = std::cos(angle);
    const double s = std::sin(angle);
    return {along * c * c + across * s * s, (along - across) * c * s, along * s * s + across * c * c};
  }
};

inline double squared_length(const PlaneMetric& m, const Point& e) {
  return m[0] * e[0] * e[0] + 2 * m[1] * e[0] * e[1] + m[2] * e[1] * e[1];
}

/// s m s
inline PlaneMetric sandwiched(const PlaneMetric& m, const PlaneMetric& s) {
  return {squared_length(m, {s[0], s[1], 0}),
          m[0] * s[0] * s[1] + m[1] * (s[0] * s[2] + s[1] * s[1]) + m[2] * s[1] * s[2],
          squared_length(m, {s[1], s[2], 0})};
}

/// The metric that asks for the shorter edge of the two, in every direction.
inline PlaneMetric intersection(const PlaneMetric& a, const PlaneMetric& b) {
  const PrincipalAxes own(a);
  const PrincipalAxes other(sandwiched(b, own.with(1 / std::sqrt(own.first), 1 / std::sqrt(own.second))));
  if (other.first <= 1) return a;
  return sandwiched(other.with(other.first, std::max(other.second, 1.0)),
                    own.with(std::sqrt(own.first), std::sqrt(own.second)));
}

}  // namespace fluctus

#pragma once

#include <optional>

#include "studies/design/body.hpp"

namespace fluctus {

/// A figure of a shape, with its derivatives by the mesh's points.
struct Measured {
  double value = 0;
  std::vector<Point> by_points;
};

/// What the body encloses; its area in 2D. An open wall is closed by lines along the up axis, down to its lowest place.
Measured volume_of(const Body& body, const std::vector<Point>& points);

/// The distance between two places that were above one another on the first shape, over the chord there.
class ThicknessGauge {
 public:
  /// At these shares of the chord and of the span. Nothing, if the body has no two sides there.
  static std::optional<ThicknessGauge> at(const Body& body, double along, double station);
  /// Where that section was thickest.
  static std::optional<ThicknessGauge> at_thickest(const Body& body, double station);

  [[nodiscard]] double value(const std::vector<Point>& points) const;
  [[nodiscard]] Measured measure(const std::vector<Point>& points) const;

 private:
  int up_ = 1;
  std::vector<std::pair<Index, double>> terms_;
};

}  // namespace fluctus

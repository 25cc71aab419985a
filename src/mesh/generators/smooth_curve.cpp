#include "mesh/generators/smooth_curve.hpp"

#include <algorithm>

namespace fluctus::meshgen {

SmoothCurve::SmoothCurve(const Outline& points, bool closed) : least_steps_(closed ? 8 : (points.size() > 2 ? 2 : 1)) {
  // A closed curve runs on for some points at either end, which makes it smooth at the join.
  const std::ptrdiff_t steps = std::ssize(points) - 1;
  const std::ptrdiff_t more = closed ? std::min<std::ptrdiff_t>(8, steps) : 0;
  Outline values(points.end() - 1 - more, points.end() - 1);
  values.insert(values.end(), points.begin(), points.end());
  values.insert(values.end(), points.begin() + 1, points.begin() + 1 + more);
  if (values.size() == 2) values.insert(values.begin() + 1, 0.5 * (points[0] + points[1]));
  std::vector<double> knots{0};
  for (std::size_t k = 1; k < values.size(); ++k) knots.push_back(knots.back() + std::abs(values[k] - values[k - 1]));
  const double start = knots[more];
  for (double& knot : knots) knot -= start;
  length_ = knots[knots.size() - 1 - more];
  spline_ = {knots, values};
}

Complex SmoothCurve::operator()(double along) const { return spline_(along); }

Outline SmoothCurve::divide(const std::function<double(Complex, Complex)>& size, double greatest_turn) const {
  constexpr double samples_per_step = 8;
  std::vector<double> samples{0};
  double last_share = 1;
  while (samples.back() < length_) {
    const double along = samples.back();
    const double nudge = 1e-5 * length_;
    const Complex tangent = spline_(along + nudge) - spline_(along - nudge);
    const double radius = nudge / std::abs(turn_at(spline_(along - nudge), spline_(along), spline_(along + nudge)));
    const double step = std::min({size(spline_(along), tangent / std::abs(tangent)), length_ / least_steps_,
                                  std::max(greatest_turn * radius, nudge)}) /
                        samples_per_step;
    last_share = std::min(1.0, (length_ - along) / step);
    samples.push_back(last_share < 1 ? length_ : along + step);
  }
  const double whole = static_cast<double>(samples.size() - 2) + last_share;
  const int steps = std::max(least_steps_, static_cast<int>(std::lround(whole / samples_per_step)));
  Outline points;
  for (int k = 0; k < steps; ++k) {
    const double place = whole * k / steps;
    const auto before = static_cast<std::size_t>(place);
    points.push_back(spline_(std::lerp(samples[before], samples[before + 1], place - static_cast<double>(before))));
  }
  return points;
}

std::vector<SmoothCurve> smooth_curves(Outline polygon) {
  constexpr double sharp = 55 * pi / 180;
  constexpr double slight = 2 * pi / 180;
  constexpr double outstanding = 4;
  const bool closed = polygon.front() == polygon.back();
  const std::ptrdiff_t last = std::ssize(polygon) - 1;
  const auto at = [&](std::ptrdiff_t k) { return polygon[closed ? (k + 2 * last) % last : k]; };
  const auto turn = [&](std::ptrdiff_t k) {
    return closed || (k > 0 && k < last) ? std::abs(turn_at(at(k - 1), at(k), at(k + 1))) : 0;
  };
  std::vector<std::ptrdiff_t> corners;
  for (std::ptrdiff_t k = 0; k < last; ++k) {
    if ((k == 0 && !closed) || turn(k) > sharp ||
        turn(k) > std::max(slight, outstanding * std::max(turn(k - 1), turn(k + 1))))
      corners.push_back(k);
  }
  if (corners.empty()) return {{polygon, true}};
  corners.push_back(closed ? corners.front() + last : last);
  std::vector<SmoothCurve> curves;
  for (std::size_t c = 0; c + 1 < corners.size(); ++c) {
    Outline points;
    for (std::ptrdiff_t k = corners[c]; k <= corners[c + 1]; ++k) points.push_back(at(k));
    curves.emplace_back(points, false);
  }
  return curves;
}

}  // namespace fluctus::meshgen

#include "mesh/generators/section.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/files/text_file.hpp"
#include "fluctus/error.hpp"
#include "mesh/generators/section_file.hpp"
#include "mesh/generators/section_formulas.hpp"
#include "mesh/generators/spline.hpp"

namespace fluctus::meshgen {
namespace {

/// Points on each surface of a fitted section.
constexpr std::size_t samples = 500;

/// The spline through an outline, with the length of the polygon as its parameter.
Spline<Complex> fit(const Outline& outline) {
  std::vector<double> lengths{0};
  for (std::size_t i = 1; i < outline.size(); ++i) {
    lengths.push_back(lengths.back() + std::abs(outline[i] - outline[i - 1]));
  }
  return {lengths, outline};
}

/// The parameter of the point that is farthest from the trailing edge.
double find_nose(const Spline<Complex>& curve, Complex tail) {
  const std::vector<double>& knots = curve.knots();
  const auto distance = [&](double t) { return std::norm(curve(t) - tail); };
  const auto farthest = std::max_element(knots.begin() + 1, knots.end() - 1,
                                         [&](double a, double b) { return distance(a) < distance(b); });
  double low = farthest[-1];
  double high = farthest[1];
  // Bisection on the slope finds the place to round-off, so that a symmetric section stays symmetric.
  const double step = 0.01 * (high - low);
  for (int i = 0; i < 50; ++i) {
    const double middle = (low + high) / 2;
    (distance(middle + step) > distance(middle - step) ? low : high) = middle;
  }
  return (low + high) / 2;
}

/// `samples` intervals on each surface of the fitted curve, shortest at the two edges.
Outline resample(const Outline& outline) {
  const Spline<Complex> curve = fit(outline);
  const double nose = find_nose(curve, (outline.front() + outline.back()) / 2.0);
  Outline dense(2 * samples + 1);
  for (std::size_t i = 0; i <= samples; ++i) {
    const double s = static_cast<double>(i) / samples;
    const double from_nose = std::lerp((1 - std::cos(pi * s)) / 2, s, 0.05 * (1 - s) * (1 - s));
    dense[samples - i] = curve(nose * (1 - from_nose));
    dense[samples + i] = curve(nose + (curve.knots().back() - nose) * from_nose);
  }
  return dense;
}

/// Moves each surface by its offset from the middle of the base, times (x/c)^power.
Outline close_tail(Outline outline, int power) {
  const Complex tail = (outline.front() + outline.back()) / 2.0;
  const Complex nose = outline[samples];
  const std::array ends{outline.front(), outline.back()};
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const Complex end = ends[i < samples ? 0 : 1];
    outline[i] += (tail - end) * std::pow((outline[i] - nose).real() / (end - nose).real(), power);
  }
  outline.front() = outline.back() = tail;
  return outline;
}

/// The height of the opposite surface above the outline's point `i`.
double height_across(const Outline& outline, std::size_t i) {
  const Complex point = outline[i];
  const auto on_other = [&](auto tail) {
    const auto ahead =
        std::partition_point(tail + 1, tail + samples, [&](Complex z) { return z.real() > point.real(); });
    const Complex step = ahead[-1] - *ahead;
    return cross(point - *ahead, step) / step.real();
  };
  return i < samples ? on_other(outline.rbegin()) : on_other(outline.begin());
}

/// Where the surfaces cross most, and by how much.
struct Overlap {
  double depth = 0;
  double x = 0;
};

/// Moves the surfaces apart wherever they cross or all but touch, as the rounded figures of a cusp often make them.
Overlap separate(Outline& outline) {
  const Outline given = outline;
  Overlap worst;
  for (std::size_t from_tail = 1; from_tail < samples - samples / 10; ++from_tail) {
    for (const std::size_t i : {from_tail, 2 * samples - from_tail}) {
      const double side = i < samples ? 1 : -1;
      const double thickness = -side * height_across(given, i);
      const double least = 0.01 * std::min(std::abs(given[i] - given.front()), 0.01);
      outline[i] += Complex(0, side * std::max(0.0, least - thickness) / 2);
      if (-thickness > worst.depth) worst = {-thickness, given[i].real()};
    }
  }
  return worst;
}

Section sharpen(const Outline& outline, const std::string& label, std::vector<std::string>& notes, bool keeps_base) {
  constexpr double thinnest_base = 2e-4;  // a hundredth of the boundary layer there
  const double gap = std::abs(outline.front() - outline.back());
  Overlap overlap;
  // Surfaces that diverge towards the base need a closure that acts nearer to it.
  for (const int power : {4, 8, 16, 32}) {
    Outline closed = close_tail(outline, power);
    overlap = separate(closed);
    if (overlap.depth > (power < 32 && gap > 1e-6 ? 1e-4 : 1e-3)) continue;
    Base base;
    if (keeps_base && gap > thinnest_base && outline.front().imag() > outline.back().imag()) {
      base = {outline.front() - closed.front(), power, closed[samples].real(), closed.front().real()};
    } else if (gap > 1e-6) {
      notes.push_back(fmt::format(
          "{}: closed the blunt trailing edge ({:.3g}% of the chord) by thinning the section in proportion to (x/c)^{}",
          label, 100 * gap, power));
    }
    if (overlap.depth > 1e-5) {
      notes.push_back(fmt::format("{}: moved the surfaces apart near x/c = {:.3f}, where they crossed by {:.1g} chords",
                                  label, overlap.x, overlap.depth));
    }
    return {label, std::move(closed), samples, base};
  }
  throw InputError(fmt::format(
      "{}: the upper and lower surfaces cross near x/c = {:.3f}\ncheck the section's shape there", label, overlap.x));
}

}  // namespace

Section make_section(const std::string& source, const CstSpec& cst, std::vector<std::string>& notes, bool keeps_base) {
  const Outline given = lower_case(source) == "cst" ? cst_outline(cst)
                        : is_naca_name(source)      ? naca_outline(source)
                                                    : read_outline(source, notes);
  return sharpen(resample(given), source, notes, keeps_base);
}

}  // namespace fluctus::meshgen

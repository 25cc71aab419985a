#include "outputs/report/figure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

namespace fluctus::report {
namespace {

using Rgb = std::array<double, 3>;

std::string blend(std::span<const Rgb> stops, double fraction) {
  const double place = std::clamp(fraction, 0.0, 1.0) * static_cast<double>(stops.size() - 1);
  const std::size_t stop = std::min(static_cast<std::size_t>(place), stops.size() - 2);
  const auto channel = [&](int k) { return std::lround(std::lerp(stops[stop][k], stops[stop + 1][k], place - stop)); };
  return fmt::format("#{:02x}{:02x}{:02x}", channel(0), channel(1), channel(2));
}

}  // namespace

std::string series_colour(std::size_t index, std::size_t count) {
  // Okabe and Ito's colours, which stay apart for colour-blind readers.
  constexpr std::array hues{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555"};
  constexpr std::array<Rgb, 5> stops{{{60, 20, 110}, {30, 100, 190}, {20, 160, 140}, {225, 170, 20}, {190, 50, 30}}};
  return count <= hues.size() ? hues[index] : blend(stops, static_cast<double>(index) / static_cast<double>(count - 1));
}

std::string ramp_colour(double fraction) {
  constexpr std::array<Rgb, 7> stops{{{38, 50, 135},
                                      {55, 115, 185},
                                      {125, 190, 220},
                                      {240, 245, 205},
                                      {252, 190, 100},
                                      {232, 100, 55},
                                      {160, 15, 40}}};
  return blend(stops, fraction);
}

std::vector<XY> thinned(std::vector<XY> points) {
  constexpr std::size_t buckets = 400;
  if (points.size() <= 2 * buckets) return points;
  std::vector<XY> kept{points.front()};
  const std::size_t inner = points.size() - 2;
  for (std::size_t bucket = 0; bucket < buckets; ++bucket) {
    const XY* first = &points[1 + inner * bucket / buckets];
    const XY* last = &points[1 + inner * (bucket + 1) / buckets];
    const auto [low, high] = std::minmax_element(first, last, [](const XY& a, const XY& b) { return a[1] < b[1]; });
    kept.push_back(*std::min(low, high));
    if (low != high) kept.push_back(*std::max(low, high));
  }
  kept.push_back(points.back());
  return kept;
}

}  // namespace fluctus::report

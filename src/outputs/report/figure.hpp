#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

// What assets/page.js draws: a chart of series or a picture of shapes, between two axes.
namespace fluctus::report {

using XY = std::array<double, 2>;

/// Empty until it includes a finite value.
struct Range {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void include(double value) {
    if (value < low && value >= std::numeric_limits<double>::lowest()) low = value;
    if (value > high && value <= std::numeric_limits<double>::max()) high = value;
  }
  [[nodiscard]] bool empty() const { return low > high; }
  [[nodiscard]] double length() const { return high - low; }
  [[nodiscard]] double middle() const { return 0.5 * (low + high); }
  [[nodiscard]] bool contains(double value) const { return value >= low && value <= high; }
  [[nodiscard]] Range widened(double margin) const { return {low - margin, high + margin}; }
};

/// A `count` starts at 0 and has whole ticks; an `exponent` axis takes log10 of its values and shows powers of ten.
enum class AxisKind : std::uint8_t { plain, count, exponent };

struct Axis {
  std::string title;
  AxisKind kind = AxisKind::plain;
  bool reversed = false;
  Range range{};  ///< if empty, that of the data
};

enum class Line : std::uint8_t { solid, dashed, none };
enum class Marker : std::uint8_t { none, dot, ring, diamond, cross };

struct Series {
  std::string label;  ///< series with the same label share the last one's legend entry; "" has none
  std::string colour;
  std::vector<XY> points{};
  Line line = Line::solid;
  Marker marker = Marker::none;
};

/// An SVG path in the units of Figure::extent. Colours are CSS; an empty one is not painted.
struct Shape {
  std::string path;
  std::string fill;
  std::string stroke{};
  double width = 1;
  bool dashed = false;
};

struct ColourBar {
  Axis axis;
  std::vector<std::string> colours;  ///< of equal bands, from the bottom
  std::optional<double> mark;
};

/// The share of the page's width.
enum class Size : std::uint8_t { third, half, full };

struct Figure {
  std::string title;
  Axis x;
  Axis y;
  Size size = Size::half;
  std::string caption{};
  std::vector<Series> series{};
  std::vector<Shape> shapes{};
  XY extent{};
  std::optional<ColourBar> bar{};
};

inline constexpr const char* ink = "#1c2430";

/// The colour of one among `count` series: distinct hues for a few, a ramp for many.
std::string series_colour(std::size_t index, std::size_t count);

/// From blue at 0 through pale yellow to red at 1.
std::string ramp_colour(double fraction);

/// At most about 800 of the points, in order, among them the first, the last and the peaks of y.
std::vector<XY> thinned(std::vector<XY> points);

}  // namespace fluctus::report

#pragma once

#include "base/point.hpp"

namespace fluctus {

/// A rigid motion: a rotation about the origin, then a shift.
struct Motion {
  std::array<Point, 3> rows{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  Point shift{};

  static Motion translation(const Point& shift) { return {.shift = shift}; }
  /// By an angle in radians, counterclockwise about the line through `centre` along `axis`.
  static Motion rotation(double angle, const Point& axis, const Point& centre) {
    const Point unit = (1 / norm(axis)) * axis;
    Motion motion;
    for (Point& row : motion.rows)
      row = std::cos(angle) * row + std::sin(angle) * cross(row, unit) + (1 - std::cos(angle)) * dot(unit, row) * unit;
    motion.shift = centre - motion.turned(centre);
    return motion;
  }

  [[nodiscard]] Point turned(const Point& vector) const {
    return {dot(rows[0], vector), dot(rows[1], vector), dot(rows[2], vector)};
  }
  [[nodiscard]] Point moved(const Point& point) const { return turned(point) + shift; }

  /// Along the axis of the rotation, with length 1. A translation has none, and gives zero.
  [[nodiscard]] Point axis() const {
    // The matrix less the identity has rows that are all normal to the axis.
    const std::array<Point, 3> normals{rows[0] - Point{1, 0, 0}, rows[1] - Point{0, 1, 0}, rows[2] - Point{0, 0, 1}};
    Point longest{};
    for (int i = 0; i < 3; ++i) {
      const Point along = cross(normals[i], normals[(i + 1) % 3]);
      if (norm(along) > norm(longest)) longest = along;
    }
    return norm(longest) > 0 ? (1 / norm(longest)) * longest : longest;
  }

  [[nodiscard]] Motion inverse() const {
    Motion back;
    for (int i = 0; i < 3; ++i) back.rows[i] = {rows[0][i], rows[1][i], rows[2][i]};
    back.shift = -1.0 * back.turned(shift);
    return back;
  }
  [[nodiscard]] Motion after(const Motion& first) const {
    Motion both{.shift = moved(first.shift)};
    for (int i = 0; i < 3; ++i)
      both.rows[i] = rows[i][0] * first.rows[0] + rows[i][1] * first.rows[1] + rows[i][2] * first.rows[2];
    return both;
  }
};

/// Two parts of a mesh's boundary that are one surface of a periodic flow. The motion takes the first onto the second.
struct Seam {
  Boundary from;
  Boundary to;
  Motion motion;
  std::vector<int> boundaries;  ///< those of the mesh whose faces these are
};

}  // namespace fluctus

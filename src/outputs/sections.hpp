#pragma once

#include <vector>

#include "case/problem.hpp"
#include "fluctus/mesh.hpp"
#include "fluctus/result.hpp"

namespace fluctus {

/// Which coordinates point along the span and up in 3D. The chord is along x.
struct WingAxes {
  int span = 1;
  int up = 2;
};

constexpr WingAxes wing_axes(UpAxis up) { return up == UpAxis::z ? WingAxes{1, 2} : WingAxes{2, 1}; }

struct SectionPoint {
  Point point{};
  double cp = 0;
  Point cf{};
};

/// The cut of all walls with a plane across the span.
struct Section {
  double station = 0;       ///< the fraction of the span
  double position = 0;      ///< the span coordinate
  double leading_edge = 0;  ///< the smallest x
  double chord = 0;         ///< the extent in x; 0 where the plane meets no wall
  Forces forces;            ///< on the local chord; CM about its quarter point
  /// Points in order along each piece of the cut. A closed piece ends with its first point.
  std::vector<std::vector<SectionPoint>> curves;
};

/// Cuts the walls of a 3D mesh at stations from 0 (the root) to 1 (the tip) of their span; the root is the end nearer
/// to the origin. Takes `cp` and the angle of attack from the result. Empty in 2D, without walls or without `cp`.
/// Throws InputError for a station outside [0, 1].
std::vector<Section> cut_sections(const Mesh& mesh, const Problem& problem, const Result& result,
                                  const std::vector<double>& stations);

}  // namespace fluctus

#pragma once

#include <span>
#include <string>
#include <vector>

#include "outputs/report/figure.hpp"
#include "outputs/report/report.hpp"

namespace fluctus::report {

struct History {
  std::string label;  ///< empty for the only run of a page
  std::span<const Step> steps;
};

/// Residual, lift and supersonic points against cycles and against seconds. A quantity that is always 0 is left out.
std::vector<Figure> history_charts(const std::vector<History>& histories);

/// Lift curve, drag polar and moment for a sweep of the angle; drag rise for one of the Mach number.
std::vector<Figure> polar_charts(const std::vector<PolarPoint>& points, bool fixed_lift);

/// Cp along the walls of a 2D flow, and Cf if it is viscous; none without walls or a free stream.
std::vector<Figure> wall_charts(const SolvedFlow& flow);

/// Cp in each section of a wing, on one scale, and the lift along the span.
std::vector<Figure> section_charts(const SolvedFlow& flow);
std::vector<Figure> section_friction_charts(const SolvedFlow& flow);

/// The velocity through the boundary layer at some places on the upper side, and in wall units if it is turbulent.
std::vector<Figure> layer_charts(const SolvedFlow& flow);

}  // namespace fluctus::report

#pragma once

#include <vector>

#include "case/settings/settings.hpp"

namespace fluctus {

inline constexpr std::size_t max_polar_points = 10000;

struct SweepPoint {
  double mach = 0;
  double alpha = 0;
  bool starts_sweep = false;  ///< the point before it is no neighbour, so it starts from the free stream
  bool returning = false;

  bool operator==(const SweepPoint&) const = default;
};

/// One sweep of the angles for each Mach number; or, with one angle, one sweep of the Mach numbers.
std::vector<SweepPoint> plan_sweeps(const Settings& settings);

}  // namespace fluctus

#pragma once

#include "case/settings/settings.hpp"

namespace fluctus {

inline constexpr double lowest_altitude = -5000;
inline constexpr double highest_altitude = 84852;

/// The free stream at rest, in SI units.
struct Air {
  double temperature;
  double pressure;
  double density;
  double sound_speed;
};

/// From the keys that are given, and from the 1976 standard atmosphere for the rest. The altitude is geopotential, as
/// a flight level is.
Air air_of(const Settings& settings);

/// What the case's data and results are measured in.
Units units_of(const Settings& settings);

}  // namespace fluctus

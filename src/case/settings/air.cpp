#include "case/settings/air.hpp"

#include <array>
#include <cmath>

namespace fluctus {
namespace {

struct Layer {
  double top;    ///< m
  double lapse;  ///< K/m
};

constexpr auto layers = std::to_array<Layer>({{11000, -6.5e-3},
                                              {20000, 0},
                                              {32000, 1e-3},
                                              {47000, 2.8e-3},
                                              {51000, 0},
                                              {71000, -2.8e-3},
                                              {highest_altitude, -2e-3}});

/// Temperature and pressure.
std::pair<double, double> standard_atmosphere(double altitude) {
  constexpr double gravity_over_gas_constant = 9.80665 / 287.053;
  double temperature = 288.15;
  double pressure = 101325;
  double reached = 0;
  for (const auto& [top, lapse] : layers) {
    const double climb = std::min(altitude, top) - reached;
    const double warming = lapse * climb / temperature;
    pressure *= std::exp(-gravity_over_gas_constant * (lapse == 0 ? climb / temperature : std::log1p(warming) / lapse));
    temperature += lapse * climb;
    reached += climb;
  }
  return {temperature, pressure};
}

}  // namespace

Air air_of(const Settings& settings) {
  const auto [standard_temperature, standard_pressure] = standard_atmosphere(settings.air.altitude.value_or(0));
  const double temperature = settings.air.temperature.value_or(standard_temperature);
  const double pressure = settings.air.pressure.value_or(standard_pressure);
  const double heat = settings.air.gas_constant * temperature;
  return {temperature, pressure, pressure / heat, std::sqrt(settings.flow.gamma * heat)};
}

Units units_of(const Settings& settings) {
  if (settings.units == UnitSystem::scaled) return {};
  const Air air = air_of(settings);
  return {air.density, air.sound_speed, air.temperature, true};
}

}  // namespace fluctus

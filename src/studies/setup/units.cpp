#include "studies/setup/units.hpp"

#include "case/settings/air.hpp"
#include "outputs/surface.hpp"

namespace fluctus {
namespace {

void divide(Formula& formula, double unit) {
  if (formula.given() && unit != 1)
    formula.at = [at = formula.at, unit](const Point& point) { return at(point) / unit; };
}

double unit_of(const Field& field, const Units& units) {
  if (field.name == "density") return units.density;
  if (field.name == "pressure") return units.pressure();
  if (field.name == "temperature") return units.temperature;
  if (field.name == "heat_flux") return units.pressure() * units.speed;
  return field.name.starts_with("velocity_") ? units.speed : 1;
}

}  // namespace

StateSpec scaled(StateSpec state, const Units& units) {
  divide(state.density, units.density);
  divide(state.pressure, units.pressure());
  divide(state.temperature, units.temperature);
  for (Formula& component : state.velocity) divide(component, units.speed);
  return state;
}

BoundaryCondition scaled(BoundaryCondition condition, const Units& units) {
  condition.state = scaled(std::move(condition.state), units);
  divide(condition.total_pressure, units.pressure());
  divide(condition.total_temperature, units.temperature);
  return condition;
}

std::vector<Field> to_case_units(std::vector<Field> fields, const Settings& settings) {
  if (settings.units == UnitSystem::scaled || fields.empty()) return fields;
  const Units units = units_of(settings);
  for (Field& field : fields) {
    const double unit = unit_of(field, units);
    for (double& value : field.values) value *= unit;
  }
  if (find_field(fields, "temperature") != nullptr) return fields;
  Field temperature{"temperature", *find_field(fields, "pressure")};
  const std::vector<double>& density = *find_field(fields, "density");
  for (std::size_t i = 0; i < density.size(); ++i) temperature.values[i] /= settings.air.gas_constant * density[i];
  fields.push_back(std::move(temperature));
  return fields;
}

void to_solver_units(std::vector<Field>& fields, const Units& units) {
  for (Field& field : fields) {
    const double unit = unit_of(field, units);
    for (double& value : field.values) value /= unit;
  }
}

std::vector<GlobalValue> unit_globals(const Settings& settings) {
  if (settings.units == UnitSystem::scaled) return {};
  const Air air = air_of(settings);
  return {{"density_inf", air.density},
          {"sound_speed_inf", air.sound_speed},
          {"pressure_inf", air.pressure},
          {"temperature_inf", air.temperature}};
}

std::optional<Units> units_of(const Snapshot& solution) {
  const std::optional<double> density = solution.global("density_inf");
  const std::optional<double> speed = solution.global("sound_speed_inf");
  if (!density || !speed) return {};
  return Units{*density, *speed, solution.global("temperature_inf").value_or(1), true};
}

}  // namespace fluctus

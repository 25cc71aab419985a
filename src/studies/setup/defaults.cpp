#include "studies/setup/defaults.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "case/settings/air.hpp"
#include "case/settings/formula.hpp"
#include "fluctus/error.hpp"
#include "mesh/cell_geometry.hpp"
#include "mesh/face_shares.hpp"
#include "mesh/source.hpp"
#include "studies/setup/boundaries.hpp"

namespace fluctus {
namespace {

/// Bounds on the Mach number of a stream that is drawn from a reservoir. A faster one would strike a narrow throat hard
/// at the start.
constexpr double slowest_drawn_mach = 1e-3;
constexpr double fastest_drawn_mach = 0.5;

void check_components(const char* key, std::size_t size, int dimension) {
  if (size != 0 && size != static_cast<std::size_t>(dimension)) {
    throw InputError(fmt::format("{} has {} components, but the mesh is {}D", key, size, dimension));
  }
}

void check_dimension(const Settings& settings, const Mesh& mesh) {
  check_components("initial.velocity", settings.initial.velocity.size(), mesh.dimension);
  check_components("flow.velocity", settings.flow.velocity.size(), mesh.dimension);
  if (mesh.dimension == 2 && !settings.output.stations.empty()) {
    throw InputError("output.stations cuts a wing, but the mesh is 2D");
  }
  if (mesh.dimension == 3 && settings.flow.axisymmetric)
    refuse(mesh, "flow.axisymmetric needs a 2D mesh, and this one is 3D");
}

void check_walls(const Settings& settings, const Mesh& mesh) {
  const auto is_no_slip = [](const BoundarySetting& boundary) { return boundary.type == BoundaryType::wall; };
  if (settings.flow.reynolds && std::ranges::none_of(settings.boundaries, is_no_slip))
    refuse(mesh,
           "flow.reynolds asks for viscous flow, but no boundary is a no-slip wall\ngive one the type wall with --bc "
           "NAME=wall, or leave out --reynolds");
  for (const BoundarySetting& boundary : settings.boundaries) {
    if (is_no_slip(boundary) && boundary.condition.state.temperature.given() && !settings.flow.reynolds)
      throw InputError(
          fmt::format("the wall {} has a temperature, which inviscid flow cannot feel\nadd --reynolds, or leave it out",
                      boundary.name));
  }
}

bool has_subsonic_stream(const Settings& settings) {
  const auto subsonic = [](double mach) { return mach > 0 && mach < 1; };
  const std::vector<double>& sweep = settings.polar.mach;
  return settings.is_gas() &&
         (subsonic(settings.mach.value_or(0)) || std::any_of(sweep.begin(), sweep.end(), subsonic));
}

/// What drives an internal flow, in the case's units.
struct Reservoir {
  double pressure = 0;     ///< the highest of the inlets' totals; 0 if there is none, or a far field too
  double temperature = 0;  ///< there; 0 if it is not given
  double back_pressure = 0;
};

Reservoir reservoir_of(const Settings& settings, const Mesh& mesh) {
  Reservoir reservoir;
  for (std::size_t b = 0; b < mesh.boundaries.size(); ++b) {
    const BoundaryCondition& c = settings.boundaries[b].condition;
    if (c.type == BoundaryType::farfield) return {};
    for (const Face& face : mesh.boundaries[b].faces) {
      const Point& place = mesh.points[face.nodes[0]];
      if (c.type == BoundaryType::outlet && c.state.pressure.given())
        reservoir.back_pressure = std::max(reservoir.back_pressure, c.state.pressure.at(place));
      const double pressure = c.total_pressure.given() ? c.total_pressure.at(place) : 0;
      if (!std::isfinite(pressure) || pressure <= reservoir.pressure) continue;
      reservoir.pressure = pressure;
      const double temperature = c.total_temperature.given() ? c.total_temperature.at(place) : 0;
      reservoir.temperature = std::isfinite(temperature) ? std::max(temperature, 0.0) : 0;
    }
  }
  return reservoir;
}

/// The reservoir's static pressure and temperature at a Mach number, over its totals.
std::pair<double, double> expansion(double mach, double gamma) {
  const double cooling = 1 / (1 + 0.5 * (gamma - 1) * mach * mach);
  return {std::pow(cooling, gamma / (gamma - 1)), cooling};
}

/// An internal flow has no free stream of its own, so it takes the reservoir's gas on its way to the outlet.
void draw_stream_from(const Reservoir& reservoir, Settings& settings, Observer& observer) {
  if (reservoir.pressure == 0) {
    throw InputError(
        "flow.mach is required, unless inlets with a total pressure above 0 drive the whole flow\nadd --mach 0.8, for "
        "example");
  }
  const double gamma = settings.flow.gamma;
  const double heating = std::pow(reservoir.pressure / reservoir.back_pressure, (gamma - 1) / gamma);
  const double mach =
      std::clamp(std::sqrt(2 * std::max(0.0, heating - 1) / (gamma - 1)), slowest_drawn_mach, fastest_drawn_mach);
  const auto [pressure_share, temperature_share] = expansion(mach, gamma);
  settings.mach = mach;
  AirSettings& air = settings.air;
  if (!air.altitude && !air.pressure) air.pressure = pressure_share * reservoir.pressure;
  if (!air.altitude && !air.temperature && reservoir.temperature > 0)
    air.temperature = temperature_share * reservoir.temperature;
  observer.note(
      fmt::format("flow.mach is not given, so Cp and the forces refer to the inlet's gas at Mach {:.4g}", mach));
}

/// A start from a free stream of quite another pressure would send a blast down the duct.
void start_from(const Reservoir& reservoir, Settings& settings) {
  constexpr double tolerable_ratio = 1.5;
  StateSpec& initial = settings.initial;
  if (reservoir.pressure == 0 || initial.pressure.given() || initial.density.given() || initial.temperature.given())
    return;
  const auto [pressure_share, temperature_share] = expansion(settings.mach.value_or(0), settings.flow.gamma);
  const double ratio = pressure_share * reservoir.pressure * settings.flow.gamma / units_of(settings).pressure();
  if (std::max(ratio, 1 / ratio) < tolerable_ratio) return;
  initial.pressure = compile_formula(fmt::format("{:.6g}", pressure_share * reservoir.pressure));
  if (reservoir.temperature > 0)
    initial.temperature = compile_formula(fmt::format("{:.6g}", temperature_share * reservoir.temperature));
}

double projected_area(const Settings& settings, const Mesh& mesh) {
  double area = 0;
  for (std::size_t b = 0; b < mesh.boundaries.size(); ++b) {
    const BoundaryCondition& condition = settings.boundaries[b].condition;
    if (condition.type != BoundaryType::wall || !condition.counts_in_forces) continue;
    for (const Face& face : mesh.boundaries[b].faces) {
      const FaceShares shares = face_shares(face, mesh.points.data(), settings.flow.axisymmetric);
      const int along = settings.flow.axisymmetric ? 0 : mesh.dimension - 1;
      double seen = 0;
      for (int k = 0; k < face.size(); ++k) seen += shares.basis[k][along];
      area += std::max(0.0, settings.flow.axisymmetric ? seen : -seen);
    }
  }
  if (!(area > 0)) refuse(mesh, "REF_AREA= 0 asks for the walls' projected area, and they have none\ngive the area");
  return area;
}

void resolve_reference(Settings& settings, const Mesh& mesh) {
  ReferenceSettings& reference = settings.reference;
  if (!reference.area && settings.foreign && settings.foreign->projects_area)
    reference.area = projected_area(settings, mesh);
  if (!reference.area) reference.area = mesh.dimension == 2 && !settings.flow.axisymmetric ? reference.length : 1;
  if (reference.moment_point.empty()) reference.moment_point = {0.25 * reference.length, 0, 0};
}

void resolve_vortex(Settings& settings, const Mesh& mesh, Observer& observer) {
  const bool applies = mesh.dimension == 2 && !settings.flow.axisymmetric && has_subsonic_stream(settings);
  if (settings.vortex == true && !applies) observer.note("farfield.vortex is off: it needs a subsonic 2D free stream");
  if (!settings.vortex)
    settings.vortex = applies && !settings.method.end_time && is_body_in_free_stream(mesh, settings.boundaries);
  if (!applies) settings.vortex = false;
}

}  // namespace

void fit_foreign_case(Settings& settings, const Mesh& mesh, Observer& observer) {
  if (!settings.foreign) return;
  for (const std::string& text : settings.foreign->notes) observer.note(text);
  for (BoundarySetting& boundary : settings.boundaries) {
    for (std::vector<Formula>* vector : {&boundary.condition.direction, &boundary.condition.state.velocity})
      vector->resize(std::min<std::size_t>(vector->size(), mesh.dimension));
  }
  if (settings.foreign->adds_alpha_offset && mesh.source && mesh.source->alpha_offset != 0) {
    settings.flow.alpha += mesh.source->alpha_offset;
    observer.note(fmt::format("as in SU2, the mesh's AOA_OFFSET of {:g} degrees is added to the case's AOA",
                              mesh.source->alpha_offset));
  }
}

void resolve_defaults(Settings& settings, const Mesh& mesh, Observer& observer) {
  check_dimension(settings, mesh);
  check_walls(settings, mesh);
  if (settings.is_gas() && !settings.method.end_time) {
    const Reservoir reservoir = reservoir_of(settings, mesh);
    if (!settings.mach) draw_stream_from(reservoir, settings, observer);
    start_from(reservoir, settings);
  }
  resolve_reference(settings, mesh);
  resolve_vortex(settings, mesh, observer);
}

}  // namespace fluctus

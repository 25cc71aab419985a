#include "driver/defaults.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "driver/boundaries.hpp"
#include "fluctus/error.hpp"
#include "mesh/cell_geometry.hpp"
#include "mesh/face_shares.hpp"
#include "mesh/source.hpp"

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

bool has_subsonic_stream(const Settings& settings) {
  const auto subsonic = [](double mach) { return mach > 0 && mach < 1; };
  const std::vector<double>& sweep = settings.polar.mach;
  return settings.is_gas() &&
         (subsonic(settings.mach.value_or(0)) || std::any_of(sweep.begin(), sweep.end(), subsonic));
}

/// An internal flow has no free stream of its own, so it takes the highest reservoir's gas on its way to the outlet.
void draw_stream_from_reservoir(Settings& settings, const Mesh& mesh, Observer& observer) {
  double total_pressure = 0;
  double total_temperature = settings.air.temperature.value_or(288.15);
  double back_pressure = 0;
  for (const SurfaceShare& share : surface_shares(mesh, false)) {
    const BoundaryCondition& c = settings.boundaries[share.boundary].condition;
    if (c.type == BoundaryType::farfield)
      throw InputError("flow.mach is required, since the mesh has a far field\nadd --mach 0.8, for example");
    if (c.type == BoundaryType::outlet && c.state.pressure.given())
      back_pressure = std::max(back_pressure, c.state.pressure.at(share.place));
    if (!c.total_pressure.given() || !(c.total_pressure.at(share.place) > total_pressure)) continue;
    total_pressure = c.total_pressure.at(share.place);
    if (c.total_temperature.given()) total_temperature = c.total_temperature.at(share.place);
  }
  if (!std::isnormal(total_pressure * total_temperature) || total_temperature < 0)
    throw InputError("the inlets' totals must be positive and finite");
  const double half = 0.5 * (settings.flow.gamma - 1);
  const double power = settings.flow.gamma / (settings.flow.gamma - 1);
  const double expanded = std::sqrt(std::max(0.0, std::pow(total_pressure / back_pressure, 1 / power) - 1) / half);
  const double mach = std::clamp(expanded, slowest_drawn_mach, fastest_drawn_mach);
  const double cooling = 1 + half * mach * mach;
  settings.mach = mach;
  if (!settings.air.altitude) {
    settings.air.temperature = settings.air.temperature.value_or(total_temperature / cooling);
    settings.air.pressure = settings.air.pressure.value_or(total_pressure / std::pow(cooling, power));
  }
  observer.note(
      fmt::format("flow.mach is not given, so Cp and the forces refer to the inlet's gas at Mach {:.4g}", mach));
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
  // OFFSET
}

void resolve_defaults(Settings& settings, const Mesh& mesh, Observer& observer) {
  check_dimension(settings, mesh);
  if (!settings.mach && !settings.method.end_time && settings.has_reservoir())
    draw_stream_from_reservoir(settings, mesh, observer);
  resolve_reference(settings, mesh);
  resolve_vortex(settings, mesh, observer);
}

}  // namespace fluctus

#include <fmt/core.h>

#include <algorithm>

#include "case/settings/settings.hpp"
#include "fluctus/error.hpp"
#include "solver/solver.hpp"

namespace fluctus {
namespace {

void check_free_stream(const Settings& settings) {
  if (!settings.is_gas() || settings.method.end_time) return;
  if (!settings.mach && settings.has_reservoir()) return;
  if (!settings.mach) {
    const std::string place = settings.case_file.empty() ? "" : settings.case_file.string() + ": ";
    throw InputError(place + "flow.mach, the free stream's Mach number, is required\nadd --mach 0.8, for example");
  }
  if (*settings.mach <= 0) {
    throw InputError("flow.mach must be above 0 for a steady flow; only a time-accurate run (time.end) may use 0");
  }
}

void check_angle(const Settings& settings) {
  const Method& method = settings.method;
  if (method.change_alpha != 0 && !method.change_after) {
    throw InputError("flow.change_alpha needs flow.change_after, the cycle after which the angle changes");
  }
  if (!method.target_cl) return;
  if (!settings.is_gas() || method.end_time) {
    throw InputError("flow.target_cl needs a steady solution of the Euler equations");
  }
  if (method.change_after) throw InputError("flow.target_cl and flow.change_after both set the angle; give one");
}

void check_gas_only(const Settings& settings) {
  if (settings.is_gas()) return;
  if (settings.flow.reynolds)
    throw InputError(fmt::format("flow.reynolds needs a gas, not {}", settings.flow.equations));
  const char* key = settings.flow.axisymmetric         ? "flow.axisymmetric"
                    : settings.units == UnitSystem::si ? "units = \"si\""
                                                       : nullptr;
  if (key != nullptr)
    throw InputError(fmt::format("{} needs the Euler equations, not {}", key, settings.flow.equations));
}

void check_axisymmetry(const Settings& settings) {
  const auto is_tilted = [](double alpha) { return alpha != 0; };
  if (settings.flow.axisymmetric &&
      (is_tilted(settings.flow.alpha) || is_tilted(settings.method.change_alpha) || settings.method.target_cl ||
       std::ranges::any_of(settings.polar.alpha, is_tilted))) {
    throw InputError(
        "with flow.axisymmetric the stream follows the axis, so there is no angle of attack and no lift\n"
        "leave out the angle, or mesh the body in 3D");
  }
}

}  // namespace

void check_mesh_settings(const Settings& settings) {
  const MeshSpec& mesh = settings.mesh;
  if (settings.mesh_file.empty()) return;
  const char* shaping = !mesh.shape.empty()  ? "mesh.shape"
                        : !mesh.size.empty() ? "mesh.size (--size)"
                        : mesh.cells         ? "mesh.cells (--cells)"
                        : mesh.fineness      ? "mesh.fineness (--fineness)"
                        : mesh.symmetry      ? "mesh.symmetry (--symmetry)"
                        : mesh.farfield      ? "mesh.farfield (--farfield)"
                                             : nullptr;
  if (shaping != nullptr) {
    throw InputError(fmt::format("{}: this mesh is read as it is, so {} does not apply\nleave one of the two out",
                                 settings.mesh_file.string(), shaping));
  }
}

bool Settings::is_gas() const { return describes_gas(flow); }

bool Settings::has_reservoir() const {
  return units == UnitSystem::si &&
         std::ranges::any_of(boundaries, [](const BoundarySetting& b) { return b.condition.total_pressure.given(); });
}

void check_settings(const Settings& settings) {
  check_gas_only(settings);
  check_axisymmetry(settings);
  if (settings.flow.reynolds && settings.method.end_time)
    throw InputError("flow.reynolds is for steady flow, and time.end is set\nleave one of the two out");
  if (settings.flow.is_turbulent() && settings.method.multigrid.smoother != SmootherKind::implicit)
    throw InputError(
        "the turbulence model needs the implicit smoother\nleave out --smoother, or add --turbulence none");
  if (is_overdetermined(settings.initial))
    throw InputError("initial: give at most two of density, pressure and temperature");
  check_free_stream(settings);
  check_angle(settings);
  check_mesh_settings(settings);
}

}  // namespace fluctus

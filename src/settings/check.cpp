#include <fmt/core.h>

#include "fluctus/error.hpp"
#include "settings/settings.hpp"
#include "solver/solver.hpp"

namespace fluctus {
namespace {

void check_free_stream(const Settings& settings) {
  if (!settings.is_gas() || settings.method.end_time) return;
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

}  // namespace

void check_mesh_settings(const Settings& settings) {
  const MeshSpec& mesh = settings.mesh;
  if (settings.mesh_file.empty()) return;
  const char* shaping = !mesh.shape.empty()  ? "mesh.shape"
                        : !mesh.size.empty() ? "mesh.size (--size)"
                        : mesh.cells         ? "mesh.cells (--cells)"
                        : mesh.farfield      ? "mesh.farfield (--farfield)"
                                             : nullptr;
  if (shaping != nullptr) {
    throw InputError(fmt::format("{}: this mesh is read as it is, so {} does not apply\nleave one of the two out",
                                 settings.mesh_file.string(), shaping));
  }
}

bool Settings::is_gas() const { return describes_gas(flow); }

void check_settings(const Settings& settings) {
  check_free_stream(settings);
  check_angle(settings);
  check_mesh_settings(settings);
}

}  // namespace fluctus

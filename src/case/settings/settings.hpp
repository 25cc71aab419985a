#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "case/design.hpp"
#include "case/mesh_spec.hpp"
#include "case/method.hpp"
#include "case/problem.hpp"

// What a user asked for. keys.cpp gives each member its key.
namespace fluctus {

/// The layout of the case files that this release writes, and the newest that it reads.
inline constexpr int case_format_version = 1;

/// boundaries.NAME
struct BoundarySetting {
  std::string name;  ///< a set's name or id
  std::optional<BoundaryType> type;
  BoundaryCondition condition;  ///< its type is filled in when the mesh is known
  std::optional<bool> forces{};
  std::string partner{};
};

struct ReferenceSettings {
  double length = 1;
  std::optional<double> area;
  std::vector<double> moment_point;
};

struct OutputSettings {
  std::filesystem::path directory;
  bool report = true;
  int snapshots = 0;
  double checkpoint_seconds = 600;
  std::vector<double> stations;
  std::filesystem::path measured_cp;
};

struct PolarSettings {
  std::vector<double> alpha;
  std::vector<double> mach;
  bool up_and_down = false;
  bool solutions = false;
};

struct CompareSettings {
  std::vector<std::string> solvers;
  std::vector<int> levels;
  std::vector<std::string> schemes;
  std::vector<std::vector<int>> sizes;
};

enum class UnitSystem : std::uint8_t { scaled, si };

/// The free stream's gas, in SI units.
struct AirSettings {
  std::optional<double> temperature;
  std::optional<double> pressure;
  std::optional<double> altitude;
  double gas_constant = 287.058;
};

/// What another solver's case leaves to be settled once the mesh is known. No key sets these.
struct ForeignCase {
  std::vector<std::string> notes;
  bool projects_area = false;      ///< the reference area is the walls', seen along the axis of lift
  bool adds_alpha_offset = false;  ///< the one in the mesh's file
};

struct Settings {
  UnitSystem units = UnitSystem::scaled;
  AirSettings air;
  std::optional<double> mach;
  std::optional<bool> vortex;
  Flow flow;  ///< but for the two above
  ReferenceSettings reference;
  StateSpec initial;
  std::vector<BoundarySetting> boundaries;  ///< of two that name one set, the later wins

  std::filesystem::path mesh_file;
  MeshSpec mesh;
  Method method;
  std::filesystem::path restart;

  OutputSettings output;
  PolarSettings polar;
  CompareSettings compare;
  AdaptOptions adapt;
  GradientOptions gradient;
  DesignOptions design;

  std::filesystem::path case_file;  ///< where these were read, if they were
  std::optional<ForeignCase> foreign;

  [[nodiscard]] bool is_gas() const;
  /// Whether an inlet's totals can stand in for a free stream that is not given.
  [[nodiscard]] bool has_reservoir() const;
};

inline bool is_overdetermined(const StateSpec& state) {
  return state.density.given() && state.pressure.given() && state.temperature.given();
}

/// Throws InputError for settings that are missing or do not go together, as far as that shows without the mesh.
void check_settings(const Settings& settings);
/// The same for the keys of the mesh alone.
void check_mesh_settings(const Settings& settings);

}  // namespace fluctus

#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "meshgen/mesh_spec.hpp"
#include "problem/method.hpp"
#include "problem/problem.hpp"

// What a user asked for. keys.cpp gives each member its key.
namespace fluctus {

/// The layout of the case files that this release writes, and the newest that it reads.
inline constexpr int case_format_version = 1;

/// boundaries.NAME
struct BoundarySetting {
  std::string name;  ///< a set's name or id
  std::optional<BoundaryType> type;
  BoundaryCondition condition;  ///< its type is filled in when the mesh is known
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

struct Settings {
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

  std::filesystem::path case_file;  ///< where these were read, if they were

  [[nodiscard]] bool is_gas() const;
};

/// Throws InputError for settings that are missing or do not go together, as far as that shows without the mesh.
void check_settings(const Settings& settings);
/// The same for the keys of the mesh alone.
void check_mesh_settings(const Settings& settings);

}  // namespace fluctus

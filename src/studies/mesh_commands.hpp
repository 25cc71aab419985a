#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "case/settings/settings.hpp"
#include "mesh/quality.hpp"
#include "mesh/slice.hpp"

// `info`, `mesh` and `convert`.
namespace fluctus {

struct MeshInfo {
  int dimension = 2;
  std::size_t nodes = 0;
  std::size_t unassigned_faces = 0;
  MeshQuality quality;
};

MeshInfo inspect_mesh(const Mesh& mesh);

/// Such as "2D, 5233 nodes, 10216 tri".
std::string size_text(const MeshSize& size);

/// Writes the mesh that the settings name, and returns it.
Mesh save_mesh(const Settings& settings, const std::filesystem::path& to, std::vector<std::string>& notes);

/// Writes a mesh, and the solution on it where the format can hold one. Returns the mesh.
Mesh convert_file(const std::filesystem::path& from, const std::filesystem::path& to, std::vector<std::string>& notes);

}  // namespace fluctus

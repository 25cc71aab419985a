#include "studies/mesh_commands.hpp"

#include <fmt/core.h>

#include "fluctus/error.hpp"
#include "mesh/formats/mesh_file.hpp"
#include "mesh/prepare.hpp"
#include "studies/setup/setup.hpp"

namespace fluctus {
namespace {

namespace fs = std::filesystem;

void refuse_to_overwrite(const fs::path& input, const fs::path& output) {
  std::error_code missing;
  if (fs::equivalent(input, output, missing)) {
    throw InputError(fmt::format("{}: this is the input itself\nwrite to another name", output.string()));
  }
}

}  // namespace

MeshInfo inspect_mesh(const Mesh& mesh) {
  return {mesh.dimension, mesh.points.size(), unassigned_faces(mesh).size(), measure_quality(mesh)};
}

std::string size_text(const MeshSize& size) {
  const auto& counts = size.cells;
  std::string text = fmt::format("{}D, {} nodes", size.dimension, size.nodes);
  for (int type = 0; type < cell_type_count; ++type) {
    if (counts[type] > 0) text += fmt::format(", {} {}", counts[type], shape_of(static_cast<CellType>(type)).name);
  }
  return text;
}

Mesh save_mesh(const Settings& settings, const fs::path& to, std::vector<std::string>& notes) {
  check_mesh_settings(settings);
  for (const fs::path& input : {settings.case_file, settings.mesh_file, fs::path(settings.mesh.shape)}) {
    refuse_to_overwrite(input, to);
  }
  Mesh mesh = load_mesh(settings, notes);
  write_mesh(to, mesh);
  return mesh;
}

Mesh convert_file(const fs::path& from, const fs::path& to, std::vector<std::string>& notes) {
  refuse_to_overwrite(from, to);
  return convert_mesh_file(from, to, notes);
}

}  // namespace fluctus

#include "mesh/formats/mesh_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/files/atomic_file.hpp"
#include "base/files/text_file.hpp"
#include "fluctus/error.hpp"
#include "mesh/formats/exodus_layout.hpp"
#include "mesh/formats/formats.hpp"
#include "mesh/formats/solution_file.hpp"

namespace fluctus {
namespace {

namespace fs = std::filesystem;

enum class Format : std::uint8_t { unknown, exodus, su2, gmsh, cgns, plot3d, neutral_map, vtu };

Format format_by_extension(const fs::path& path) {
  const std::string extension = lower_case(path.extension().string());
  const auto among = [&](std::initializer_list<std::string_view> list) {
    return std::find(list.begin(), list.end(), extension) != list.end();
  };
  if (among({".exo", ".e", ".g", ".ex2", ".exii", ".exoii", ".gen"})) return Format::exodus;
  if (among({".su2"})) return Format::su2;
  if (among({".msh"})) return Format::gmsh;
  if (among({".cgns"})) return Format::cgns;
  if (among({".x", ".p2d", ".p3d", ".p2dfmt", ".p3dfmt", ".p3dbin", ".fmt", ".ufmt", ".grd"})) return Format::plot3d;
  if (among({".nmf"})) return Format::neutral_map;
  return among({".vtu"}) ? Format::vtu : Format::unknown;
}

Format format_by_content(const fs::path& path) {
  const std::string start = read_bytes(path, std::size_t{1} << 16U);
  if (start.starts_with("CDF") && start.size() > 3 && start[3] < 6) return Format::exodus;
  if (start.starts_with("\x89HDF")) {
    const bool cgns = start.find("HDF5 MotherNode") != std::string::npos || format_by_extension(path) == Format::cgns;
    return cgns && start.find("_NCProperties") == std::string::npos ? Format::cgns : Format::exodus;
  }
  if (start.find("ADF Database") == 4) return Format::cgns;
  const std::string text = decode_text(start);
  if (looks_like_gmsh(text)) return Format::gmsh;
  if (looks_like_su2(text)) return Format::su2;
  return looks_like_plot3d(start, file_size(path)) ? Format::plot3d : Format::unknown;
}

Format format_of(const fs::path& path) {
  const Format format = format_by_content(path);
  return format == Format::unknown ? format_by_extension(path) : format;
}

Solution read_any(const fs::path& path, bool with_fields, Notes& notes) {
  const std::string label = path.string();
  const Format format = format_of(path);
  if (fs::is_empty(path)) throw InputError(label + ": the file is empty");
  switch (format) {
    case Format::exodus:
      return read_exodus(path, with_fields, notes);
    case Format::su2:
      return {parse_su2(read_bytes(path), label, notes), {}};
    case Format::gmsh:
      return {parse_gmsh(read_bytes(path), label, notes), {}};
    case Format::cgns:
      return {read_cgns(path, notes), {}};
    case Format::plot3d:
      return {read_plot3d(path, notes), {}};
    case Format::neutral_map:
      throw InputError(label + ": this is the map of a Plot3D grid\ngive the grid, with this file beside it");
    default:
      const bool gzip = read_bytes(path, 2) == "\x1f\x8b";
      throw InputError(fmt::format(
          "{}: this is not a mesh that Fluctus reads\n{}", label,
          gzip ? "it is compressed: unpack it with gunzip" : "the formats are Exodus II, SU2, Gmsh, CGNS and Plot3D"));
  }
}

void check_steps(const Mesh& mesh, std::span<const Snapshot> steps) {
  for (const Snapshot& step : steps) {
    const auto fits = [&](const Field& field, const Field& first) {
      return field.name == first.name && field.values.size() == mesh.points.size();
    };
    if (!std::equal(step.fields.begin(), step.fields.end(), steps[0].fields.begin(), steps[0].fields.end(), fits)) {
      throw Error("the steps of a solution need the same fields, with one value for each node");
    }
  }
}

void note_losses(const Solution& solution, Format format, Notes& notes) {
  const MeshSource& source = *solution.mesh.source;
  if (format == Format::su2) {
    note_su2_losses(solution.mesh, notes);
    if (!solution.last.fields.empty()) notes.emplace_back(".su2 holds the mesh alone; .vtu and .exo keep the solution");
  } else if (source.alpha_offset != 0) {
    notes.emplace_back("only .su2 keeps AOA_OFFSET");
  }
  if (format != Format::exodus && source.exodus && source.exodus->has_element_variables) {
    notes.emplace_back("only .exo keeps the element variables");
  }
}

}  // namespace

bool is_mesh_file(const fs::path& path) {
  try {
    const Format format = format_of(path);
    return format != Format::unknown && format != Format::vtu;
  } catch (const InputError&) {
    return false;
  }
}

bool is_exodus_file(const fs::path& path) { return is_mesh_file(path) && format_by_content(path) == Format::exodus; }

Mesh read_mesh(const fs::path& path, Notes& notes) { return read_any(path, false, notes).mesh; }

Solution read_solution(const fs::path& path, Notes& notes) { return read_any(path, true, notes); }

Solution read_start_solution(const fs::path& path, int dimension) {
  Notes about_its_mesh;
  Solution solution = read_solution(path, about_its_mesh);
  if (solution.last.fields.empty()) {
    throw InputError(fmt::format("{}: it holds a mesh but no solution\nrestart from a solution.exo", path.string()));
  }
  if (solution.mesh.dimension != dimension) {
    throw InputError(fmt::format("{}: this solution is {}D, but the mesh is {}D", path.string(),
                                 solution.mesh.dimension, dimension));
  }
  return solution;
}

void write_mesh(const fs::path& path, const Mesh& mesh) {
  const Format format = format_by_extension(path);
  if (format == Format::su2) {
    write_atomically(path, [&](const fs::path& temporary) { write_su2(temporary, mesh); });
  } else if (format == Format::exodus || format == Format::vtu) {
    write_solution(path, mesh, {});
  } else {
    throw InputError(path.string() + ": Fluctus does not write this format\nend the name with .exo, .su2 or .vtu");
  }
}

void write_solution(const fs::path& path, const Mesh& mesh, std::span<const Snapshot> steps) {
  check_steps(mesh, steps);
  const Snapshot none;
  write_atomically(path, [&](const fs::path& temporary) {
    if (format_by_extension(path) == Format::vtu) {
      write_vtu(temporary, mesh, steps.empty() ? none : steps.back());
    } else {
      write_exodus(temporary, mesh, steps);
    }
  });
}

Mesh convert_mesh_file(const fs::path& from, const fs::path& to, Notes& notes) {
  Solution solution = read_solution(from, notes);
  const Mesh& mesh = solution.mesh;
  const Format format = format_by_extension(to);
  if (const ExodusLayout* layout = kept_layout(mesh); layout != nullptr && format == Format::exodus) {
    write_atomically(to, [&](const fs::path& temporary) { copy_exodus(temporary, mesh, *layout); });
  } else if (!solution.last.fields.empty() && (format == Format::exodus || format == Format::vtu)) {
    write_solution(to, mesh, {&solution.last, 1});
  } else {
    write_mesh(to, mesh);
  }
  note_losses(solution, format, notes);
  return std::move(solution.mesh);
}

std::optional<double> Snapshot::global(std::string_view name) const {
  for (const GlobalValue& item : globals) {
    if (item.name == name) return item.value;
  }
  return std::nullopt;
}

const Field* Snapshot::field(std::string_view name) const {
  for (const Field& item : fields) {
    if (item.name == name) return &item;
  }
  return nullptr;
}

}  // namespace fluctus

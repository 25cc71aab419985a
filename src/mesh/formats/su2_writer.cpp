#include <fmt/core.h>

#include <numeric>

#include "base/files/output_file.hpp"
#include "base/files/text_file.hpp"
#include "mesh/formats/formats.hpp"
#include "mesh/formats/vtk_cells.hpp"
#include "mesh/prepare.hpp"
#include "mesh/source.hpp"

namespace fluctus {
namespace {

void write_row(OutputFile& file, int code, const Index* nodes, int count, const std::vector<Index>& number) {
  std::string row = std::to_string(code);
  for (int k = 0; k < count; ++k) row.append(" ").append(std::to_string(number[nodes[k]]));
  file.write(row += '\n');
}

/// By the names that are written.
BoundaryTypes declared_types(const Mesh& mesh) {
  BoundaryTypes types;
  for (const Boundary& boundary : mesh.boundaries) {
    if (!mesh.source || !mesh.source->boundary_types.contains(label_of(boundary))) continue;
    types[clean_name(label_of(boundary))] = mesh.source->boundary_types.at(label_of(boundary));
  }
  return types;
}

}  // namespace

void write_su2(const std::filesystem::path& path, const Mesh& mesh) {
  OutputFile file(path);
  std::size_t cells = 0;
  for (const Block& block : mesh.blocks) cells += cell_count(block);
  // SU2 stops at a node that no cell uses.
  const std::vector<bool> used = used_nodes(mesh);
  std::vector<Index> number(used.size());
  std::exclusive_scan(used.begin(), used.end(), number.begin(), Index{0});
  file.print("NDIME= {}\n", mesh.dimension);
  if (mesh.source && mesh.source->alpha_offset != 0) file.print("AOA_OFFSET= {}\n", mesh.source->alpha_offset);
  file.print("NELEM= {}\n", cells);
  for (const Block& block : mesh.blocks) {
    const int size = shape_of(block.type).nodes;
    for (std::size_t at = 0; at < block.nodes.size(); at += size) {
      write_row(file, vtk_code(block.type), in_vtk_order(block.type, &block.nodes[at]).data(), size, number);
    }
  }
  file.print("NPOIN= {}\n", std::count(used.begin(), used.end(), true));
  for (std::size_t node = 0; node < used.size(); ++node) {
    if (!used[node]) continue;
    const Point& point = mesh.points[node];
    if (mesh.dimension == 2) {
      file.print("{} {}\n", point[0], point[1]);
    } else {
      file.print("{} {} {}\n", point[0], point[1], point[2]);
    }
  }
  file.print("NMARK= {}\n", mesh.boundaries.size());
  for (const Boundary& boundary : mesh.boundaries) {
    file.print("MARKER_TAG= {}\nMARKER_ELEMS= {}\n", clean_name(label_of(boundary)), boundary.faces.size());
    for (const Face& face : boundary.faces) {
      const int code = face.size() == 2 ? vtk_line : vtk_code(face.size() == 3 ? CellType::tri : CellType::quad);
      write_row(file, code, face.nodes.data(), face.size(), number);
    }
  }
  for (const auto& [name, type] : declared_types(mesh)) file.print("{}{} of {}\n", su2_type_comment, type, name);
  file.close();
}

void note_su2_losses(const Mesh& mesh, Notes& notes) {
  const std::vector<bool> used = used_nodes(mesh);
  if (const auto unused = std::count(used.begin(), used.end(), false); unused > 0) {
    notes.push_back(fmt::format("{} nodes that are no cell's corners are left out, since SU2 stops at them", unused));
  }
  std::string types;
  for (const auto& [name, type] : declared_types(mesh)) {
    if (type != no_boundary_type) types += fmt::format("{}{} ({})", types.empty() ? "" : ", ", name, type);
  }
  if (types.empty()) return;
  notes.push_back("an SU2 mesh has no boundary types, so they are kept as comments that only Fluctus reads: " + types);
}

}  // namespace fluctus

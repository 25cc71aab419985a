#pragma once

#include <algorithm>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "fluctus/mesh.hpp"
#include "mesh/formats/solution_file.hpp"

// One reader and writer for each format. Readers return prepared meshes; writers write straight to the path given.
namespace fluctus {

using Notes = std::vector<std::string>;

inline void note_once(Notes& notes, const std::string& text) {
  if (std::find(notes.begin(), notes.end(), text) == notes.end()) notes.push_back(text);
}

/// These look at the start of a file's text.
bool looks_like_su2(std::string_view text);
bool looks_like_gmsh(std::string_view text);
bool looks_like_plot3d(std::string_view start, std::size_t file_size);

Mesh parse_su2(std::string bytes, const std::string& label, Notes& notes);
Mesh parse_gmsh(std::string bytes, const std::string& label, Notes& notes);
Mesh read_plot3d(const std::filesystem::path& path, Notes& notes);
Mesh read_cgns(const std::filesystem::path& path, Notes& notes);
Solution read_exodus(const std::filesystem::path& path, bool with_fields, Notes& notes);

void write_su2(const std::filesystem::path& path, const Mesh& mesh);
/// Says what write_su2 leaves out, or writes in a way that SU2 does not read.
void note_su2_losses(const Mesh& mesh, Notes& notes);
void write_vtu(const std::filesystem::path& path, const Mesh& mesh, const Snapshot& step);
void write_exodus(const std::filesystem::path& path, const Mesh& mesh, std::span<const Snapshot> steps);

/// SU2 has no boundary types. Fluctus keeps them in comments: this, then the type, "of" and the marker's name.
inline constexpr std::string_view su2_type_comment = "% Fluctus boundary type: ";

inline constexpr std::string_view corners_only_note = "the cells are of higher order; only their corners are used";

}  // namespace fluctus

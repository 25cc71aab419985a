#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "fluctus/mesh.hpp"

namespace fluctus {

/// Whether a file is a mesh (Exodus, SU2, Gmsh, CGNS or Plot3D) by its content or, failing that, by its extension.
/// False for a case file, an airfoil's coordinates, and a file that cannot be opened.
bool is_mesh_file(const std::filesystem::path& path);
bool is_exodus_file(const std::filesystem::path& path);

/// Reads and prepares a mesh, or throws InputError. `notes` gains what a user should know, such as that only the
/// corners of second-order cells are used.
Mesh read_mesh(const std::filesystem::path& path, std::vector<std::string>& notes);

/// Writes a prepared mesh, atomically, in the format that the extension names: .exo (.e, .g, .ex2, .gen), .su2 or
/// .vtu. Throws InputError for any other.
void write_mesh(const std::filesystem::path& path, const Mesh& mesh);

/// Writes all that the format of `to` can hold of the file `from`, and returns its mesh. `notes` says what is lost.
Mesh convert_mesh_file(const std::filesystem::path& from, const std::filesystem::path& to,
                       std::vector<std::string>& notes);

}  // namespace fluctus

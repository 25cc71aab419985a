#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "case/mesh_spec.hpp"
#include "fluctus/mesh.hpp"

namespace fluctus {

/// One line of --help.
struct ShapeHelp {
  std::string_view name;
  std::string_view description;
};

/// The values that mesh.shape takes, besides the path of an airfoil coordinate file.
std::span<const ShapeHelp> shape_list();

/// Whether this is a built-in shape or has the form of a NACA name, in any letter case. Other text is a file's path.
bool is_shape_name(std::string_view name);

/// Whether this is a NACA name, "cst", or the path of the coordinates of one element.
bool is_airfoil_shape(const std::string& shape);

/// A prepared mesh. Choices that a user should know of, such as how a trailing edge was closed, are added to `notes`.
/// Throws InputError.
Mesh generate_mesh(const MeshSpec& spec, std::vector<std::string>& notes);

}  // namespace fluctus

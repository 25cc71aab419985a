#pragma once

#include <string_view>
#include <vector>

#include "case/mesh_spec.hpp"

// Checks of what the user asked for, shared by the generators. They throw InputError.
namespace fluctus::meshgen {

/// Returns `value` if it lies in [least, most].
double check_range(std::string_view key, double value, double least, double most);

/// The sizes that a shape takes.
struct SizeRule {
  std::vector<int> usual;
  std::vector<int> least;
  std::string_view meaning;  ///< such as "round x outward"
};

/// mesh.size, or the usual size if none is given.
std::vector<int> checked_size(const MeshSpec& spec, const SizeRule& rule);

/// mesh.farfield, or `usual` if none is given.
double checked_farfield(const MeshSpec& spec, double usual);

}  // namespace fluctus::meshgen

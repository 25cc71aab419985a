#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "fluctus/mesh.hpp"

namespace fluctus {

struct ExodusLayout;

/// By a boundary's label: the name of a type, such as "wall", or `no_boundary_type`.
using BoundaryTypes = std::map<std::string, std::string>;
/// For a boundary whose name was made up from that of its cells, and so says nothing about its type.
inline constexpr const char* no_boundary_type = "none";

/// What a file held beyond the Mesh.
struct MeshSource {
  /// The file's number for each node; empty where they simply count from `first_node`.
  std::vector<std::int64_t> node_ids;
  int first_node = 1;
  /// The file's number, from 1, for each cell of each block as it was read; may be empty.
  std::vector<std::vector<std::int64_t>> cell_ids;
  /// The label and size of each side set of an Exodus file, with the faces that lie between cells or in two sets.
  std::vector<std::pair<std::string, std::int64_t>> set_sizes;
  /// The types that the file declares.
  BoundaryTypes boundary_types;
  /// The degrees that SU2 adds to a case's angle of attack on this mesh.
  double alpha_offset = 0;
  std::shared_ptr<const ExodusLayout> exodus;
};

/// A node's number as the user's file has it.
std::int64_t node_number(const Mesh& mesh, Index node);
/// "(x, y)" or "(x, y, z)".
std::string describe_point(const Point& point, int dimension);
/// "nodes 4, 9, 2 near (x, y)".
std::string describe_nodes(const Mesh& mesh, const Index* nodes, int count);
/// Throws an InputError that starts with the mesh's label.
[[noreturn]] void refuse(const Mesh& mesh, const std::string& cause);

}  // namespace fluctus

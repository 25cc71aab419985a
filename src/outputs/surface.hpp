#pragma once

#include <string_view>
#include <vector>

#include "case/problem.hpp"
#include "fluctus/mesh.hpp"
#include "fluctus/result.hpp"

// Data on the walls of a prepared mesh (mesh/prepare.hpp).
namespace fluctus {

/// The values of the field with this name, or null.
const std::vector<double>* find_field(const std::vector<Field>& fields, std::string_view name);

/// The fields NAME_x, NAME_y and NAME_z at a node, with 0 for those that are absent.
Point vector_at(const std::vector<Field>& fields, const std::string& name, Index node);

/// The faces of the walls that have friction.
std::vector<Face> no_slip_faces(const Mesh& mesh, const Problem& problem);

/// The faces of all boundaries whose type is `wall`.
std::vector<Face> wall_faces(const Mesh& mesh, const Problem& problem);

/// A connected piece of one boundary of a 2D mesh.
struct BoundaryCurve {
  std::vector<Index> nodes;  ///< each once
  bool closed = false;
};

/// Joins 2D faces into curves. A closed curve starts at its largest x and runs anticlockwise, so an airfoil is in Selig
/// order; an open one starts at the end with the smaller x, or with the smaller y where both have the same x.
std::vector<BoundaryCurve> boundary_curves(const Mesh& mesh, const std::vector<Face>& faces);

/// For each wall, by its place in Mesh::boundaries, the nodes that no earlier wall holds: along the wall in 2D, and by
/// number in 3D.
std::vector<std::pair<int, std::vector<Index>>> nodes_of_walls(const Mesh& mesh, const Problem& problem);

/// One row of surface.csv.
struct SurfaceRow {
  int boundary = 0;  ///< its place in Mesh::boundaries
  Point point{};
  double cp = 0;
  double mach = 0;
  Index node = 0;
};

/// One row for each of those nodes. Empty if the fields lack `cp` or `mach`, as those of a model equation do.
std::vector<SurfaceRow> surface_rows(const Mesh& mesh, const Problem& problem, const std::vector<Field>& fields);

/// The pressure coefficient at which the flow is sonic, for a free stream at `mach` > 0.
double critical_cp(double mach, double gamma);

}  // namespace fluctus

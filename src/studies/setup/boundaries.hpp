#pragma once

#include <string_view>
#include <vector>

#include "case/settings/settings.hpp"
#include "fluctus/mesh.hpp"

namespace fluctus {

/// What users call the boundary faces that are in no set.
inline constexpr std::string_view unassigned_name = "unassigned";

/// Adds the faces that are in no set as a last boundary. Returns whether there were any.
bool add_unassigned_boundary(Mesh& mesh, std::vector<Face> faces);

/// With what the setting says beside it.
BoundaryCondition condition_of(const BoundarySetting& setting);

struct PresumedType {
  std::optional<BoundaryType> type;
  std::string_view reason{};
};

/// The type that the mesh's file declares, or else the one that the name makes plain.
PresumedType presumed_type(const Mesh& mesh, const Boundary& boundary);

struct TypedBoundaries {
  /// One for each of the mesh's boundaries, in its order, each with its type.
  std::vector<BoundarySetting> settings;
  std::vector<std::string_view> reasons;  ///< empty for a type that the user gave
};

/// Gives each boundary the type that the user gave, or else the presumed one. Throws InputError for a
/// boundary that is left without one, a name that the mesh lacks, and data that do not fit a type.
TypedBoundaries type_boundaries(const Mesh& mesh, bool last_is_unassigned, const std::vector<BoundarySetting>& given);

/// Pairs the periodic boundaries. Throws InputError where they do not match.
std::vector<Seam> seams_of(const Mesh& mesh, const std::vector<BoundarySetting>& boundaries);

/// Whether a 2D mesh is closed walls inside an outer boundary that is all far field.
bool is_body_in_free_stream(const Mesh& mesh, const std::vector<BoundarySetting>& boundaries);

}  // namespace fluctus

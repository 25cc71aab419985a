#pragma once

#include <string>
#include <vector>

#include "case/mesh_spec.hpp"
#include "fluctus/mesh.hpp"
#include "mesh/generators/plane.hpp"

// One generator for each kind of shape. Their meshes are not yet prepared.
namespace fluctus::meshgen {

using Notes = std::vector<std::string>;

Mesh airfoil_mesh(const MeshSpec& spec, Notes& notes);
Mesh elements_mesh(const MeshSpec& spec, const std::vector<Outline>& elements);
Mesh body_mesh(const MeshSpec& spec, Notes& notes);
Mesh wing_mesh(const MeshSpec& spec, Notes& notes);
Mesh bluff_body_mesh(const MeshSpec& spec, Notes& notes);
Mesh scramjet_mesh(const MeshSpec& spec, Notes& notes);
Mesh nozzle_mesh(const MeshSpec& spec, Notes& notes);
Mesh cone_mesh(const MeshSpec& spec, Notes& notes);
Mesh cascade_mesh(const MeshSpec& spec, Notes& notes);
Mesh plate_mesh(const MeshSpec& spec, Notes& notes);
Mesh bump_mesh(const MeshSpec& spec, Notes& notes);
Mesh box_mesh(const MeshSpec& spec, Notes& notes);
Mesh cylinder_mesh(const MeshSpec& spec, Notes& notes);
Mesh supersonic_vortex_mesh(const MeshSpec& spec, Notes& notes);

}  // namespace fluctus::meshgen

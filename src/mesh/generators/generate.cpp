#include "mesh/generators/generate.hpp"

#include <algorithm>
#include <array>

#include "base/files/text_file.hpp"
#include "fluctus/error.hpp"
#include "mesh/generators/section_file.hpp"
#include "mesh/generators/section_formulas.hpp"
#include "mesh/generators/shapes.hpp"
#include "mesh/generators/solid_file.hpp"
#include "mesh/prepare.hpp"

namespace fluctus {
namespace {

using namespace meshgen;

struct Shape {
  ShapeHelp help;
  Mesh (*generate)(const MeshSpec&, Notes&);
};

/// The first entry also stands for every other NACA name and for coordinate files.
constexpr std::array shapes{
    Shape{{"naca0012", "any NACA four- or five-digit section; size is round x outward"}, airfoil_mesh},
    Shape{{"cst", "the airfoil of mesh.cst.upper and mesh.cst.lower"}, airfoil_mesh},
    Shape{{"wing", "the swept, tapered half wing of mesh.wing; size is round x outward x spanwise"}, wing_mesh},
    Shape{{"box", "the rectangle or, with a size in three parts, the box of mesh.extent"}, box_mesh},
    Shape{{"cylinder", "a circle of diameter 1; size is round x outward"}, cylinder_mesh},
    Shape{{"bluff_body", "the front half of that circle, for Mach 3 and above; size is round x outward"},
          bluff_body_mesh},
    Shape{{"scramjet", "half of an inlet with two struts, meshed by Gmsh; size is along x across"}, scramjet_mesh},
    Shape{{"supersonic_vortex", "a quarter annulus; size is along x across"}, supersonic_vortex_mesh},
    Shape{{"nozzle", "half of a Laval nozzle of length 1 and throat radius 0.05; size is along x across"}, nozzle_mesh},
    Shape{{"cone", "half of a cone, or a wedge, of 20 degrees and length 1; size is along x across"}, cone_mesh},
    Shape{{"cascade", "one passage between turbine blades of axial chord 1; size is along x across"}, cascade_mesh},
    Shape{{"plate", "a flat plate of length 2, for viscous flow; size is along x across"}, plate_mesh},
    Shape{{"bump", "a plate of length 1.5 with a bump, in a channel, for viscous flow; size is along x across"},
          bump_mesh},
};

const Shape* find_shape(std::string_view name) {
  const std::string lower = lower_case(name);
  const auto* shape = std::find_if(shapes.begin(), shapes.end(), [&](const Shape& s) { return s.help.name == lower; });
  return shape == shapes.end() ? nullptr : shape;
}

}  // namespace

std::span<const ShapeHelp> shape_list() {
  static constexpr auto list = [] {
    std::array<ShapeHelp, shapes.size()> help;
    std::transform(shapes.begin(), shapes.end(), help.begin(), [](const Shape& shape) { return shape.help; });
    return help;
  }();
  return list;
}

bool is_shape_name(std::string_view name) { return find_shape(name) != nullptr || is_naca_name(name); }

bool is_airfoil_shape(const std::string& shape) {
  if (const Shape* named = find_shape(shape)) return named->generate == airfoil_mesh;
  std::vector<std::string> notes;
  return !shape.empty() && (is_naca_name(shape) || (!is_solid_file(shape) && read_elements(shape, notes).empty()));
}

Mesh generate_mesh(const MeshSpec& spec, std::vector<std::string>& notes) {
  if (spec.shape.empty()) throw InputError("mesh.shape is empty; give a shape such as naca0012, or a coordinate file");
  const Shape* named = find_shape(spec.shape);
  const bool is_solid = !is_shape_name(spec.shape) && is_solid_file(spec.shape);
  if (!spec.wing.table.empty() && (named == nullptr || named->generate != wing_mesh))
    throw InputError(spec.shape + ": mesh.wing.table (--sections) is for the shape wing");
  if (spec.symmetry && !is_solid)
    throw InputError(spec.shape + ": mesh.symmetry (--symmetry) is for a body from an STL or STEP file");
  Mesh mesh = is_solid ? body_mesh(spec, notes) : (named != nullptr ? *named : shapes.front()).generate(spec, notes);
  if (spec.fineness && !is_solid && mesh.boundaries.front().name != "element_1")
    throw InputError(spec.shape +
                     ": mesh.fineness is for several elements and for STL or STEP files\ngive --size instead");
  mesh.label = spec.shape;
  prepare_mesh(mesh);
  return mesh;
}

}  // namespace fluctus

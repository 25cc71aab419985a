#include <fmt/core.h>

#include <cmath>
#include <string>

#include "mesh/generators/gmsh.hpp"
#include "mesh/generators/plane.hpp"
#include "mesh/generators/request.hpp"
#include "mesh/generators/shapes.hpp"

namespace fluctus::meshgen {
namespace {

constexpr double length = 16.9;
constexpr double height = 3.5;

/// A closed polygon whose points, lines and loop are numbered from `first`.
std::string polygon(const std::vector<Complex>& corners, std::size_t first) {
  std::string script;
  const std::size_t last = first + corners.size() - 1;
  for (std::size_t i = first; i <= last; ++i) {
    script += fmt::format("Point({}) = {{{}, {}, 0}};\n", i, corners[i - first].real(), corners[i - first].imag());
  }
  for (std::size_t i = first; i <= last; ++i) {
    script += fmt::format("Line({0}) = {{{0}, {1}}};\n", i, i == last ? first : i + 1);
  }
  return script + fmt::format("Curve Loop({0}) = {{{0}:{1}}};\n", first, last);
}

}  // namespace

Mesh scramjet_mesh(const MeshSpec& spec, Notes& /*notes*/) {
  const std::vector<int> size = checked_size(spec, {{240, 50}, {24, 5}, "along x across"});
  const CellMix cells = spec.cells.value_or(CellMix::tri);
  std::string script =
      polygon({{0, 0}, {length, 0}, {length, 1.7}, {14.25, 1.92}, {12.6, 2.12}, {4.9, 2.9}, {0.4, height}, {0, height}},
              1) +
      polygon({{4.9, 1.4}, {12.6, 1.4}, {14.25, 1.2}, {9.4, 0.5}, {8.9, 0.5}}, 9) + R"(
Plane Surface(1) = {1, 9};
Physical Curve("inlet", 1) = {8};
Physical Curve("outlet", 2) = {2};
Physical Curve("wall", 3) = {3:7};
Physical Curve("strut_wall", 4) = {9:13};
Physical Curve("symmetry", 5) = {1};
Physical Surface("fluid", 1) = {1};
Mesh.Algorithm = 6;
Mesh.Smoothing = 3;
)";
  script +=
      fmt::format("Mesh.MeshSizeMin = {0};\nMesh.MeshSizeMax = {0};\n", std::sqrt(length / size[0] * height / size[1]));
  // Gmsh's algorithm 0 pairs the triangles that make good quads, and 3 leaves no triangle.
  if (cells != CellMix::tri) {
    script +=
        fmt::format("Mesh.RecombineAll = 1;\nMesh.RecombinationAlgorithm = {};\n", cells == CellMix::quad ? 3 : 0);
  }
  return run_gmsh(script, spec.shape);
}

}  // namespace fluctus::meshgen

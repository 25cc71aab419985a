#include <fmt/core.h>

#include <cmath>

#include "fluctus/error.hpp"
#include "mesh/generators/assembly.hpp"
#include "mesh/generators/grid.hpp"
#include "mesh/generators/request.hpp"
#include "mesh/generators/shapes.hpp"

namespace fluctus::meshgen {
namespace {

std::vector<double> checked_extent(const MeshSpec& spec) {
  std::vector<double> extent = spec.extent.empty() ? std::vector<double>{0, 1, 0, 1} : spec.extent;
  if (extent.size() != 4 && extent.size() != 6) {
    throw InputError(
        fmt::format("mesh.extent has {} numbers; give [x0, x1, y0, y1], and z0, z1 for a 3D box", extent.size()));
  }
  for (std::size_t i = 0; i < extent.size(); i += 2) {
    if (!(extent[i] < extent[i + 1]) || !std::isfinite(extent[i + 1] - extent[i])) {
      throw InputError(fmt::format("mesh.extent: {} runs from {:g} to {:g}; give finite bounds, the lower one first",
                                   "xyz"[i / 2], extent[i], extent[i + 1]));
    }
  }
  if (extent.size() == 4 && spec.size.size() == 3) extent.insert(extent.end(), {0, 1});
  return extent;
}

/// Sweeps a 2D mesh along z; its ends become the boundaries "back" and "front".
Mesh extrude(const Mesh& flat, int layers, double start, double end) {
  Mesh mesh;
  mesh.dimension = 3;
  const auto up = static_cast<Index>(flat.points.size());
  for (int k = 0; k <= layers; ++k) {
    for (const Point& p : flat.points) mesh.points.push_back({p[0], p[1], std::lerp(start, end, 1.0 * k / layers)});
  }
  for (const Boundary& boundary : flat.boundaries) {
    for (int k = 0; k < layers; ++k) {
      for (const Face& edge : boundary.faces) {
        const Index a = edge.nodes[0] + k * up;
        const Index b = edge.nodes[1] + k * up;
        add_face(mesh, boundary.name, {{a, b, b + up, a + up}});
      }
    }
  }
  for (const Block& block : flat.blocks) {
    const std::size_t corners = block.type == CellType::quad ? 4 : 3;
    for (int k = 0; k <= layers; ++k) {
      for (std::size_t first = 0; first < block.nodes.size(); first += corners) {
        Face base;
        for (std::size_t i = 0; i < corners; ++i) base.nodes[i] = block.nodes[first + i] + k * up;
        if (k == 0 || k == layers) add_face(mesh, k == 0 ? "back" : "front", base);
        if (k < layers) add_prism(mesh, base, up);
      }
    }
  }
  return mesh;
}

}  // namespace

Mesh box_mesh(const MeshSpec& spec, Notes& /*notes*/) {
  const std::vector<double> extent = checked_extent(spec);
  const bool solid = extent.size() == 6;
  const std::vector<int> size = checked_size(
      spec, solid ? SizeRule{{16, 16, 16}, {1, 1, 1}, "in x, y and z"} : SizeRule{{64, 64}, {1, 1}, "in x and y"});
  const CellMix cells = spec.cells.value_or(CellMix::quad);
  const auto map = [&](double s, double t) {
    return Complex(std::lerp(extent[0], extent[1], s), std::lerp(extent[2], extent[3], t));
  };
  Mesh mesh = make_grid({map, size[0], size[1], cells, {"left", "right", "bottom", "top"}});
  if (!solid) return mesh;
  mesh = extrude(mesh, size[2], extent[4], extent[5]);
  if (cells == CellMix::tri) split_into_tets(mesh);
  return mesh;
}

}  // namespace fluctus::meshgen

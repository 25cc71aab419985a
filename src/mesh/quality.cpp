#include "mesh/quality.hpp"

#include <algorithm>

#include "mesh/cell_geometry.hpp"
#include "mesh/prepare.hpp"
#include "mesh/source.hpp"

namespace fluctus {
namespace {

/// The corner Jacobian of each type's regular cell with edges of length 1.
constexpr std::array<double, cell_type_count> regular_jacobian{
    0.8660254037844386, 1, 0.7071067811865476, 0.7071067811865476, 0.8660254037844386, 1};

struct CellForm {
  double scaled_jacobian = 1;
  double aspect_ratio = 1;
};

CellForm form_of(CellType type, const CellPoints& cell) {
  const int dimension = shape_of(type).dimension;
  double least = 1;
  double shortest = HUGE_VAL;
  double longest = 0;
  for (const Corner& corner : corners_of(type)) {
    double scale = regular_jacobian[static_cast<std::size_t>(type)];
    for (int k = 1; k <= dimension; ++k) {
      const double length = norm(cell[corner[k]] - cell[corner[0]]);
      scale *= length;
      longest = std::max(longest, length);
      if (length > 0) shortest = std::min(shortest, length);
    }
    least = std::min(least, scale > 0 ? corner_jacobian(cell, corner, dimension) / scale : 0);
  }
  return {least, longest / shortest};
}

std::vector<SetSize> set_sizes_of(const Mesh& mesh) {
  std::vector<SetSize> sets;
  for (const Boundary& boundary : mesh.boundaries) sets.push_back({label_of(boundary), 0, std::ssize(boundary.faces)});
  for (std::size_t k = 0; mesh.source && k < mesh.source->set_sizes.size(); ++k) {
    const std::string& label = mesh.source->set_sizes[k].first;
    auto set = std::find_if(sets.begin(), sets.end(), [&](const SetSize& other) { return other.label == label; });
    if (set == sets.end()) set = sets.insert(set, {label});
    set->listed += mesh.source->set_sizes[k].second;
  }
  for (SetSize& set : sets) set.listed = std::max(set.listed, set.on_boundary);
  return sets;
}

}  // namespace

MeshQuality measure_quality(const Mesh& mesh) {
  MeshQuality quality;
  quality.sets = set_sizes_of(mesh);
  quality.smallest_volume.value = quality.scaled_jacobian.value = HUGE_VAL;
  CellPoints cell;
  for (const Block& block : mesh.blocks) {
    const int count = shape_of(block.type).nodes;
    quality.cells[static_cast<std::size_t>(block.type)] += cell_count(block);
    for (std::size_t at = 0; at < block.nodes.size(); at += count) {
      gather(mesh.points, &block.nodes[at], count, cell);
      const double volume = cell_volume(block.type, cell);
      const CellForm form = form_of(block.type, cell);
      const auto here = [&](double value) {
        return WorstCell{value, centre_of(mesh.points, &block.nodes[at], count), block.type};
      };
      quality.volume += volume;
      if (volume < quality.smallest_volume.value) quality.smallest_volume = here(volume);
      if (form.scaled_jacobian < quality.scaled_jacobian.value) quality.scaled_jacobian = here(form.scaled_jacobian);
      if (form.aspect_ratio > quality.aspect_ratio.value) quality.aspect_ratio = here(form.aspect_ratio);
    }
  }
  const std::vector<bool> used = used_nodes(mesh);
  quality.unused_nodes = std::count(used.begin(), used.end(), false);
  const Box box = bounding_box(mesh);
  quality.low = box.low;
  quality.high = box.high;
  return quality;
}

}  // namespace fluctus

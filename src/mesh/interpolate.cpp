#include "mesh/interpolate.hpp"

#include <fmt/core.h>

#include <optional>

#include "mesh/cell_weights.hpp"
#include "mesh/skin.hpp"
#include "mesh/source.hpp"

namespace fluctus {
namespace {

/// A value at a point is a weighted mean of the values at some nodes.
struct Stencil {
  int count = 0;
  std::array<Index, max_cell_nodes> nodes{};
  std::array<double, max_cell_nodes> weights{};
};

class CellFinder {
 public:
  explicit CellFinder(const Mesh& mesh)
      : mesh_(mesh),
        starts_(block_starts(mesh)),
        tree_(starts_.back(), [&](Index cell) { return box(cell_at(cell)); }) {}

  [[nodiscard]] std::optional<Stencil> find(const Point& point) const {
    std::optional<Stencil> best;
    double least_outside = 1e-3;  // warped faces leave slivers between cells
    double radius = 0;
    tree_.search(point, radius, [&](Index number) {
      const Cell cell = cell_at(number);
      const Box bounds = box(cell);
      for (int d = 0; d < 3; ++d) {
        if (point[d] < bounds.low[d] || point[d] > bounds.high[d]) return;
      }
      CellPoints corners;
      gather(mesh_.points, cell.nodes, shape_of(cell.type).nodes, corners);
      const CellWeights found = weights_in_cell(cell.type, corners, point);
      if (!(found.outside < least_outside)) return;
      least_outside = found.outside;
      best = Stencil{shape_of(cell.type).nodes, {}, found.weights};
      std::copy_n(cell.nodes, best->count, best->nodes.begin());
      if (found.outside < 1e-12) radius = -1;
    });
    return best;
  }

 private:
  struct Cell {
    CellType type;
    const Index* nodes;
  };

  static std::vector<Index> block_starts(const Mesh& mesh) {
    std::vector<Index> starts{0};
    for (const Block& block : mesh.blocks) starts.push_back(starts.back() + cell_count(block));
    return starts;
  }

  [[nodiscard]] Cell cell_at(Index number) const {
    const std::size_t b = std::upper_bound(starts_.begin(), starts_.end(), number) - starts_.begin() - 1;
    const Block& block = mesh_.blocks[b];
    return {block.type, &block.nodes[static_cast<std::size_t>(number - starts_[b]) * shape_of(block.type).nodes]};
  }

  [[nodiscard]] Box box(const Cell& cell) const { return box_of(mesh_.points, cell.nodes, shape_of(cell.type).nodes); }

  const Mesh& mesh_;
  std::vector<Index> starts_;
  BoxTree tree_;
};

/// Two meshes of one body differ by a gap, which near a thin trailing edge may exceed the body's thickness: a node
/// above the new wall may then lie below the old one. So a node within the gap of a facet of the new boundary is first
/// compared with the part of the old boundary that faces the same way.
class Sampler {
 public:
  Sampler(const Mesh& from, const Mesh& to)
      : to_(to),
        cells_(from),
        old_skin_(from),
        new_skin_(to),
        gaps_(measure_gaps()),
        margins_(gaps_.size(), [&](Index facet) { return margin(facet); }),
        own_facet_(to.points.size(), -1) {
    for (std::size_t f = 0; f < gaps_.size(); ++f) {
      const Face& face = new_skin_.facets()[f].face;
      for (int k = 0; k < face.size(); ++k) own_facet_[face.nodes[k]] = static_cast<Index>(f);
    }
  }

  [[nodiscard]] Stencil at(Index node) const {
    const Point& point = to_.points[node];
    if (const Index facet = facet_near(node); facet >= 0 && gaps_[facet] >= 0) {
      const Skin::Facet& wall = new_skin_.facets()[facet];
      const Skin::Foot foot = old_skin_.nearest(point, wall.normal, 4 * gaps_[facet] + 1e-9 * wall.size);
      if (foot.facet >= 0 && dot(point - foot.point, old_skin_.facets()[foot.facet].normal) >= -1e-12 * wall.size) {
        return on_skin(foot);
      }
    }
    if (const std::optional<Stencil> inside = cells_.find(point)) return *inside;
    return on_skin(old_skin_.nearest(point));
  }

 private:
  /// Negative for a facet that has no counterpart, such as one of a far field at another distance.
  [[nodiscard]] std::vector<double> measure_gaps() const {
    std::vector<double> gaps;
    for (const Skin::Facet& facet : new_skin_.facets()) {
      double gap = 0;
      for (int k = 0; k < facet.face.size() && gap >= 0; ++k) {
        const Skin::Foot foot = old_skin_.nearest(to_.points[facet.face.nodes[k]], facet.normal);
        const auto allowed = [](const Skin::Facet& old) { return std::max(old.size / 2, old.set_size / 30); };
        gap = foot.facet >= 0 && foot.distance <= allowed(old_skin_.facets()[foot.facet]) ? std::max(gap, foot.distance)
                                                                                          : -1;
      }
      gaps.push_back(gap);
    }
    return gaps;
  }

  [[nodiscard]] Box margin(Index facet) const {
    const Face& face = new_skin_.facets()[facet].face;
    const Box box = box_of(to_.points, face.nodes.data(), face.size());
    const Point width = 2 * std::max(gaps_[facet], 0.0) * Point{1, 1, 1};
    return {box.low - width, box.high + width};
  }

  /// The facet of the new boundary that a node lies on or within twice the gap of; or -1.
  [[nodiscard]] Index facet_near(Index node) const {
    if (own_facet_[node] >= 0) return own_facet_[node];
    double reach = 0;
    margins_.search(to_.points[node], 0, [&](Index facet) { reach = std::max(reach, 2 * gaps_[facet]); });
    const Skin::Foot foot = reach > 0 ? new_skin_.nearest(to_.points[node], {}, reach) : Skin::Foot();
    return foot.facet >= 0 && foot.distance <= 2 * gaps_[foot.facet] ? foot.facet : -1;
  }

  [[nodiscard]] Stencil on_skin(const Skin::Foot& foot) const {
    const Face& face = old_skin_.facets().at(foot.facet).face;
    return {face.size(),
            {face.nodes[0], face.nodes[1], face.nodes[2]},
            {foot.weights[0], foot.weights[1], foot.weights[2]}};
  }

  const Mesh& to_;
  CellFinder cells_;
  Skin old_skin_;
  Skin new_skin_;
  std::vector<double> gaps_;
  BoxTree margins_;
  std::vector<Index> own_facet_;
};

}  // namespace

bool same_nodes(const Mesh& a, const Mesh& b) { return a.dimension == b.dimension && a.points == b.points; }

std::vector<Field> interpolate_fields(const Mesh& from, const std::vector<Field>& fields, const Mesh& to) {
  if (from.dimension != to.dimension) {
    refuse(from, fmt::format("a {}D solution cannot be carried to a {}D mesh", from.dimension, to.dimension));
  }
  std::vector<Field> result;
  for (const Field& field : fields) {
    if (field.values.size() != from.points.size()) refuse(from, field.name + " does not have one value for each node");
    result.push_back({field.name, std::vector<double>(to.points.size())});
  }
  if (same_nodes(from, to)) return fields;
  const Sampler sampler(from, to);
  for (std::size_t node = 0; node < to.points.size(); ++node) {
    const Stencil stencil = sampler.at(static_cast<Index>(node));
    for (std::size_t f = 0; f < fields.size(); ++f) {
      // Differences from the first value keep a uniform field exactly uniform.
      const double first = fields[f].values[stencil.nodes[0]];
      double change = 0;
      for (int k = 1; k < stencil.count; ++k)
        change += stencil.weights[k] * (fields[f].values[stencil.nodes[k]] - first);
      result[f].values[node] = first + change;
    }
  }
  return result;
}

}  // namespace fluctus

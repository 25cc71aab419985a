#include "mesh/levels/unfold.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/buckets.hpp"
#include "fluctus/error.hpp"
#include "mesh/cell_shape.hpp"
#include "mesh/patch.hpp"
#include "mesh/source.hpp"

namespace fluctus {
namespace {

/// A node of the given mesh, moved by whole periods.
struct Place {
  Index node;
  Periods periods{};

  auto operator<=>(const Place&) const = default;  // NOLINT(modernize-use-nullptr): a false finding
};

Periods plus(Periods a, const Periods& b, int sign = 1) {
  for (int s = 0; s < most_seams; ++s) a[s] += sign * b[s];
  return a;
}

/// For each node of one side, the node of the other that the motion takes it to.
std::map<Index, Index> partners(const Mesh& mesh, const Boundary& from, const Boundary& to, const Motion& motion) {
  const Patch source(mesh, from.faces);
  const Patch target(mesh, to.faces);
  const std::vector<std::size_t> positions = source.partners(target, motion);
  if (positions.size() < source.nodes().size()) {
    refuse(mesh,
           fmt::format("the periodic boundaries {} and {} do not match: the node at {} has no partner", label_of(from),
                       label_of(to), describe_point(source.point(positions.size()), mesh.dimension)));
  }
  std::map<Index, Index> found;
  for (std::size_t k = 0; k < positions.size(); ++k) found[source.nodes()[k]] = target.nodes()[positions[k]];
  return found;
}

class Unfolding {
 public:
  Unfolding(const Mesh& given, std::span<const Seam> seams) : given_(given), seams_(seams) {
    for (Index node = 0; node < count_of(given.points); ++node) places_.push_back({node});
    for (int s = 0; s < count_of(seams); ++s) join(s);
    for (Place& place : places_) {
      // A node in a corner between seams is the twin of a twin.
      for (int s = 0; s < most_seams; ++s)
        place = {places_[place.node].node, plus(place.periods, places_[place.node].periods)};
    }
  }

  Unfolded run(int rings) {
    result_.mesh = {given_.dimension, {}, {}, {}, given_.label, {}};
    number_own_nodes();
    for (AxisNode& on_axis : result_.axis) on_axis.node = own_numbers_[places_[on_axis.node].node];
    std::vector<Items> cells;
    for (const Block& block : given_.blocks) {
      cells.push_back(items_of(block.nodes, shape_of(block.type).nodes));
      result_.mesh.blocks.push_back({block.type, {}});
    }
    Index known = 0;
    for (int ring = 0; ring < rings; ++ring) {
      const Index end = count_of(numbered_);
      for (std::size_t b = 0; b < cells.size(); ++b) copy_round(known, end, cells[b], result_.mesh.blocks[b].nodes);
      known = end;
    }
    for (int b = 0; b < count_of(given_.boundaries); ++b) copy_boundary(b, known);
    return std::move(result_);
  }

 private:
  /// Cells or faces, and which of their copies exist.
  struct Items {
    const std::vector<Index>& nodes;
    int size;
    Buckets<> corners;  ///< for each node of the flow, the entries of `nodes` that stand for it
    std::set<std::pair<Index, Periods>> copied{};
  };

  void join(int s) {
    const auto& [from, to, motion, boundaries] = seams_[s];
    partners(given_, from, to, motion);
    for (const auto& [twin, source] : partners(given_, to, from, motion.inverse())) {
      if (twin == source) {
        result_.axis.push_back({twin, motion.axis()});
        continue;
      }
      places_[twin] = {source};
      places_[twin].periods[s] = 1;
    }
  }

  [[nodiscard]] Motion motion_by(const Periods& periods) const {
    Motion motion;
    for (int s = 0; s < count_of(seams_); ++s) {
      const Motion step = periods[s] > 0 ? seams_[s].motion : seams_[s].motion.inverse();
      for (int k = 0; k < std::abs(periods[s]); ++k) motion = step.after(motion);
    }
    return motion;
  }

  void number_own_nodes() {
    std::vector<bool> used(places_.size());
    for (const Block& block : given_.blocks) {
      for (const Index node : block.nodes) used[node] = true;
    }
    own_numbers_.assign(places_.size(), -1);
    for (Index node = 0; node < count_of(places_); ++node) {
      const Place& place = places_[node];
      if (place.node != node) {
        result_.twins.push_back({node, place.node, motion_by(place.periods)});
      } else if (used[node]) {
        own_numbers_[node] = add_node(place, given_.points[node]);
      }
    }
  }

  Index add_node(const Place& place, const Point& point) {
    numbered_.push_back(place);
    result_.given_nodes.push_back(place.node);
    result_.mesh.points.push_back(point);
    return count_of(numbered_) - 1;
  }

  Index number_of(const Place& place) {
    if (place.periods == Periods{}) return own_numbers_[place.node];
    const auto [entry, is_new] = image_numbers_.try_emplace(place, 0);
    if (is_new) {
      const Motion motion = motion_by(place.periods);
      result_.images.push_back({own_numbers_[place.node], place.periods, motion});
      entry->second = add_node(place, motion.moved(given_.points[place.node]));
    }
    return entry->second;
  }

  [[nodiscard]] Items items_of(const std::vector<Index>& nodes, int size) const {
    return {nodes, size, Buckets<>(count_of(places_), [&](const auto& add) {
              for (Index k = 0; k < count_of(nodes); ++k) add(places_[nodes[k]].node, k);
            })};
  }

  /// Appends the copies of the items that touch the nodes from `first` to `end`.
  void copy_round(Index first, Index end, Items& items, std::vector<Index>& copies) {
    for (Index number = first; number < end; ++number) {
      const Place place = numbered_[number];
      for (const Index corner : items.corners[place.node]) {
        const Index start = corner - corner % items.size;
        const Periods shift = plus(place.periods, places_[items.nodes[corner]].periods, -1);
        if (!items.copied.emplace(start, shift).second) continue;
        for (int j = 0; j < items.size; ++j) {
          const Place& own = places_[items.nodes[start + j]];
          copies.push_back(number_of({own.node, plus(own.periods, shift)}));
        }
      }
    }
  }

  /// Copies the faces of the nodes before `end`, whose cells are complete.
  void copy_boundary(int b, Index end) {
    Boundary& copy = result_.mesh.boundaries.emplace_back();
    if (std::ranges::any_of(seams_, [&](const Seam& seam) { return std::ranges::count(seam.boundaries, b) > 0; }))
      return;
    for (int size = 2; size <= 4; ++size) {
      std::vector<Index> nodes;
      for (const Face& face : given_.boundaries[b].faces) {
        if (face.size() == size) nodes.insert(nodes.end(), face.nodes.begin(), face.nodes.begin() + size);
      }
      Items faces = items_of(nodes, size);
      std::vector<Index> copies;
      copy_round(0, end, faces, copies);
      for (std::size_t k = 0; k < copies.size(); k += size)
        std::copy_n(&copies[k], size, copy.faces.emplace_back().nodes.begin());
    }
  }

  const Mesh& given_;
  std::span<const Seam> seams_;
  std::vector<Place> places_;    ///< of each given node
  std::vector<Place> numbered_;  ///< of each node of the result
  std::vector<Index> own_numbers_;
  std::map<Place, Index> image_numbers_;
  Unfolded result_;
};

}  // namespace

Unfolded unfold(const Mesh& given, std::span<const Seam> seams, int rings) {
  if (count_of(seams) > given.dimension) {
    throw InputError(fmt::format("{}: a mesh in {}D can have at most {} different periods", given.label,
                                 given.dimension, given.dimension));
  }
  return Unfolding(given, seams).run(rings);
}

}  // namespace fluctus

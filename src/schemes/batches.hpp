#pragma once

#include <vector>

#include "multigrid/grid.hpp"
#include "simd/gather.hpp"

namespace fluctus {

/// As many cells or edges of M nodes as there are lanes, with their geometry.
template <class Real, int M, class Geometry>
struct Batch {
  Geometry geometry;
  std::array<LaneNodes<Real>, M> nodes;
  int count;      ///< lanes past it repeat the last item
  bool is_inner;  ///< all lanes are in use and all nodes are this thread's

  /// Adds to node j's record in each lane, if it is in the thread's range.
  template <int Count>
  void add(int j, const Vec<Real, Count>& values, Range range, double* records) const {
    if (is_inner) [[likely]] {
      scatter_add(values, nodes[j], records);
    } else {
      add_checked(j, flattened(values), range, records);
    }
  }

 private:
  // Taking the values by value keeps the caller's in registers.
  template <int Count>
  [[gnu::noinline]] void add_checked(int j, const Vec<Plain<Real>, Count> values, Range range, double* records) const {
    for (int lane = 0; lane < count; ++lane) {
      if (!range.holds(nodes[j][lane])) continue;
      for (int k = 0; k < Count; ++k)
        records[static_cast<std::ptrdiff_t>(nodes[j][lane]) * Count + k] += lane_of(values[k], lane);
    }
  }
};

/// For each thread, every item that touches its range. An item between two ranges is computed by both threads, and
/// each keeps its own nodes' parts, so no two write to one node.
template <class Real, int M, class Geometry>
using Batches = std::vector<std::vector<Batch<Real, M, Geometry>>>;

/// nodes_of(item) points to an item's M nodes; describe(geometry, lane, item) fills one lane.
template <class Real, int M, class Geometry, class NodesOf, class Describe>
Batches<Real, M, Geometry> make_batches(const std::vector<Range>& ranges, Index items, const NodesOf& nodes_of,
                                        const Describe& describe) {
  Batches<Real, M, Geometry> parts(ranges.size());
  for_each_part(ranges.size(), [&](int part) {
    const auto is_own = [range = ranges[part]](Index node) { return range.holds(node); };
    std::vector<Index> touching;
    for (Index item = 0; item < items; ++item) {
      const auto nodes = nodes_of(item);
      if (std::any_of(&nodes[0], &nodes[0] + M, is_own)) touching.push_back(item);
    }
    const auto total = static_cast<Index>(touching.size());
    parts[part].reserve((total + lanes<Real> - 1) / lanes<Real>);
    for (Index first = 0; first < total; first += lanes<Real>) {
      auto& batch = parts[part].emplace_back();
      batch.count = std::min(lanes<Real>, total - first);
      batch.is_inner = batch.count == lanes<Real>;
      for (int lane = 0; lane < lanes<Real>; ++lane) {
        const Index item = touching[std::min(first + lane, total - 1)];
        const auto nodes = nodes_of(item);
        for (int j = 0; j < M; ++j) batch.nodes[j][lane] = nodes[j];
        batch.is_inner = batch.is_inner && std::all_of(&nodes[0], &nodes[0] + M, is_own);
        describe(batch.geometry, lane, item);
      }
    }
  });
  return parts;
}

template <class Real, class Geometry, class Describe>
Batches<Real, 2, Geometry> make_edge_batches(const mg::Grid& grid, const Describe& describe) {
  const auto ends_of = [&](Index e) { return std::array{grid.edges[e].a, grid.edges[e].b}; };
  return make_batches<Real, 2, Geometry>(grid.ranges, count_of(grid.edges), ends_of, describe);
}

/// Data that only some runs have, beside each thread's batches and in their order.
template <class Geometry>
class Beside {
 public:
  Beside() = default;
  template <class Real, int M>
  explicit Beside(const Batches<Real, M, Geometry>& batches) : parts_(batches.size()) {
    for (std::size_t part = 0; part < batches.size(); ++part) {
      parts_[part].reserve(batches[part].size());
      for (const auto& batch : batches[part]) parts_[part].push_back(batch.geometry);
    }
  }

  /// Null if there are none.
  [[nodiscard]] const Geometry* begin(int part) const { return parts_.empty() ? nullptr : parts_[part].data(); }

 private:
  std::vector<std::vector<Geometry>> parts_;
};

/// Calls body(nodes) for the nodes of a range, a pack at a time.
template <class Real, class Body>
void for_each_pack(Range range, const Body& body) {
  for (Index first = range.begin; first < range.end; first += lanes<Real>)
    body(consecutive_nodes<Real>(first, range.end));
}

/// The mean of the records of a cell's or an edge's nodes.
template <class Real, int Count, std::size_t M>
Vec<Real, Count> mean_over(const double* records, const std::array<LaneNodes<Real>, M>& nodes) {
  auto sum = Vec<Real, Count>::zero();
  for (const LaneNodes<Real>& corner : nodes) sum += gather<Real, Count>(records, corner);
  return Real(1.0 / M) * sum;
}

/// The size of a node's parameter vector: its state in the form that kernels use, then the equations' coefficients.
template <class Equations>
inline constexpr int parameters = Equations::size + Equations::coefficients;

template <class Equations, class Real>
using Parameter = Vec<Real, parameters<Equations>>;

/// The part of a parameter vector, or of a difference of them, that belongs to the unknowns.
template <class Equations, class Real>
Vec<Real, Equations::size> unknowns_of(const Parameter<Equations, Real>& z) {
  return z.template slice<0, Equations::size>();
}

}  // namespace fluctus

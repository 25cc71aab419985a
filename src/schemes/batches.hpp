#pragma once

#include <functional>
#include <vector>

#include "base/simd/float_gather.hpp"
#include "multigrid/grid.hpp"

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
  void add(int j, const Vec<Real, Count>& values, Range range, Stored<Real>* records) const {
    if constexpr (is_traced<Real>) {
      if (range.holds(nodes[j][0])) scatter_add(values, nodes[j], records);
    } else if (is_inner) [[likely]] {
      scatter_add(values, nodes[j], records);
    } else {
      add_checked(j, values, range, records);
    }
  }

 private:
  // Taking the values by value keeps the caller's in registers.
  template <int Count>
  [[gnu::noinline]] void add_checked(int j, const Vec<Real, Count> values, Range range, Stored<Real>* records) const {
    for (int lane = 0; lane < count; ++lane) {
      if (!range.holds(nodes[j][lane])) continue;
      for (int k = 0; k < Count; ++k)
        records[static_cast<std::ptrdiff_t>(nodes[j][lane]) * Count + k] += lane_of(values[k], lane);
    }
  }
};

/// One thread's items for traced numbers. Each is measured when a loop comes to it, which puts its geometry on the
/// tape, and the tape is rewound when the loop moves on. So a kernel's loop is also its transpose.
template <int M, class Geometry>
struct TracedItems {
  struct Iterator {
    const TracedItems& list;
    std::size_t next;

    Batch<Traced, M, Geometry> operator*() const {
      Batch<Traced, M, Geometry> batch{{}, {}, 1, false};
      for (int j = 0; j < M; ++j) batch.nodes[j][0] = list.nodes[next][j];
      list.describe(batch.geometry, 0, list.items[next]);
      return batch;
    }
    void operator++() {
      tape::rewind();
      ++next;
    }
    bool operator!=(const Iterator& other) const { return next != other.next; }
  };
  [[nodiscard]] Iterator begin() const { return {*this, 0}; }
  [[nodiscard]] Iterator end() const { return {*this, items.size()}; }

  std::vector<Index> items;
  std::vector<std::array<Index, M>> nodes;
  std::function<void(Geometry&, int, Index)> describe;
};

/// For each thread, every item that touches its range. An item between two ranges is computed by both threads, and
/// each keeps its own nodes' parts, so no two write to one node.
template <class Real, int M, class Geometry>
using Batches =
    std::vector<std::conditional_t<is_traced<Real>, TracedItems<M, Geometry>, std::vector<Batch<Real, M, Geometry>>>>;

/// nodes_of(item) points to an item's M nodes; describe(geometry, lane, item) fills one lane. Traced numbers call
/// it later, so it must own what it refers to.
template <class Real, int M, class Geometry, class Lists = Batches<Real, M, Geometry>, class NodesOf, class Describe>
Lists make_batches(const std::vector<Range>& ranges, Index items, const NodesOf& nodes_of, const Describe& describe) {
  Lists parts(ranges.size());
  for_each_part(ranges.size(), [&](int part) {
    const auto is_own = [range = ranges[part]](Index node) { return range.holds(node); };
    const auto is_inner = [&](Index item) {
      const auto nodes = nodes_of(item);
      return std::all_of(&nodes[0], &nodes[0] + M, is_own);
    };
    std::vector<Index> own;
    for (Index item = 0; item < items; ++item) {
      const auto nodes = nodes_of(item);
      if (std::any_of(&nodes[0], &nodes[0] + M, is_own)) own.push_back(item);
    }
    // Cells between ranges come last, so that few batches need their lanes checked. Edges keep the grid's order.
    if (M > 2 && ranges.size() > 1) std::stable_partition(own.begin(), own.end(), is_inner);
    if constexpr (is_traced<Real>) {
      for (const Index item : own) {
        const auto nodes = nodes_of(item);
        std::copy_n(&nodes[0], M, parts[part].nodes.emplace_back().begin());
      }
      parts[part].items = std::move(own);
      parts[part].describe = describe;
    } else {
      const auto total = static_cast<Index>(own.size());
      parts[part].reserve((total + lanes<Real> - 1) / lanes<Real>);
      for (Index first = 0; first < total; first += lanes<Real>) {
        Batch<Real, M, Geometry> batch{};
        batch.count = std::min(lanes<Real>, total - first);
        batch.is_inner = batch.count == lanes<Real>;
        for (int lane = 0; lane < lanes<Real>; ++lane) {
          const Index item = own[std::min(first + lane, total - 1)];
          const auto nodes = nodes_of(item);
          for (int j = 0; j < M; ++j) batch.nodes[j][lane] = nodes[j];
          batch.is_inner = batch.is_inner && is_inner(item);
          describe(batch.geometry, lane, item);
        }
        parts[part].push_back(batch);
      }
    }
  });
  return parts;
}

template <class Real, class Geometry, class Lists = Batches<Real, 2, Geometry>, class Describe>
Lists make_edge_batches(const mg::Grid& grid, const Describe& describe) {
  const auto ends_of = [&](Index e) { return std::array{grid.edges[e].a, grid.edges[e].b}; };
  return make_batches<Real, 2, Geometry, Lists>(grid.ranges, count_of(grid.edges), ends_of, describe);
}

/// Data that only some runs have, beside each thread's batches and in their order.
template <class Real, int M, class Geometry>
class Beside {
 public:
  Beside() = default;
  explicit Beside(const Batches<Real, M, Geometry>& batches) : parts_(batches.size()) {
    for (std::size_t part = 0; part < batches.size(); ++part) {
      parts_[part].reserve(batches[part].size());
      for (const auto& batch : batches[part]) parts_[part].push_back(batch.geometry);
    }
  }

  /// Follows one thread's batches. It is false if there are no such data.
  struct Cursor {
    const Geometry* place;
    explicit operator bool() const { return place != nullptr; }
    const Geometry& next() { return *place++; }
  };
  [[nodiscard]] Cursor begin(int part) const { return {parts_.empty() ? nullptr : parts_[part].data()}; }

 private:
  std::vector<std::vector<Geometry>> parts_;
};

template <int M, class Geometry>
class Beside<Traced, M, Geometry> {
 public:
  Beside() = default;
  explicit Beside(Batches<Traced, M, Geometry> batches) : parts_(std::move(batches)) {}

  struct Cursor {
    const TracedItems<M, Geometry>* list;
    std::size_t place = 0;
    explicit operator bool() const { return list != nullptr; }
    Geometry next() { return (*typename TracedItems<M, Geometry>::Iterator{*list, place++}).geometry; }
  };
  [[nodiscard]] Cursor begin(int part) const { return {parts_.empty() ? nullptr : &parts_[part]}; }

 private:
  Batches<Traced, M, Geometry> parts_;
};

/// Calls body(nodes) for the nodes of a range, a pack at a time.
template <class Real, class Body>
void for_each_pack(Range range, const Body& body) {
  for (Index first = range.begin; first < range.end; first += lanes<Real>) {
    body(consecutive_nodes<Real>(first, range.end));
    end_item<Real>();
  }
}

/// The mean of the records of a cell's or an edge's nodes.
template <class Real, int Count, std::size_t M>
Vec<Real, Count> mean_over(const Stored<Real>* records, const std::array<LaneNodes<Real>, M>& nodes) {
  auto sum = Vec<Real, Count>::zero();
  for (const LaneNodes<Real>& corner : nodes) sum += gather<Real, Count>(records, corner);
  return Real(1.0 / M) * sum;
}

/// The size of a node's parameter vector: its state in the form that kernels use, then the equations' coefficients.
template <class Equations>
inline constexpr int parameters = Equations::size + Equations::coefficients;

template <class Equations, class Real>
using Parameter = Vec<Real, parameters<Equations>>;

/// The nodes' parameter vectors, as kernels read them. Floats are stored less an origin, the free stream, since their
/// differences would otherwise drown in round-off far from a body.
template <class Equations, class Real>
struct Parameters {
  const Stored<Real>* values;
  Parameter<Equations, Stored<Real>> origin{};

  [[nodiscard]] Parameter<Equations, Real> at(const LaneNodes<Real>& nodes) const {
    return gather<Real, parameters<Equations>>(values, nodes);
  }
  /// Of one that is stored, or of a mean of them.
  [[nodiscard]] Parameter<Equations, Real> whole(const Parameter<Equations, Real>& z) const {
    if constexpr (is_single<Real>) return Parameter<Equations, Real>::of([&](int k) { return z[k] + origin[k]; });
    return z;
  }
};

/// The part of a parameter vector, or of a difference of them, that belongs to the unknowns.
template <class Equations, class Real>
Vec<Real, Equations::size> unknowns_of(const Parameter<Equations, Real>& z) {
  return z.template slice<0, Equations::size>();
}

}  // namespace fluctus

#include "mesh/levels/ordering.hpp"

#include <algorithm>
#include <limits>

namespace fluctus {
namespace {

class Ordering {
 public:
  Ordering(const mg::Grid& grid, const Buckets<mg::Neighbour>& neighbours, const Point& stream)
      : grid_(grid), neighbours_(neighbours), stream_(stream), mark_(grid.nodes(), -1), waiting_(grid.nodes()) {
    // The tilt keeps round-off from deciding the order along grid lines that cross the stream at right angles.
    const Point tilted = stream + Point{0.003, 0.007, 0.005};
    distance_.reserve(grid.nodes());
    for (const Point& point : grid.points) distance_.push_back(dot(tilted, point));
  }

  /// Recursive coordinate bisection.
  void split(std::vector<Index>& nodes, Range range, int parts,
             std::vector<Range>& ranges) {  // NOLINT(misc-no-recursion)
    const std::span<Index> these(nodes.data() + range.begin, nodes.data() + range.end);
    if (parts == 1) {
      advance_front(these);
      ranges.push_back(range);
      return;
    }
    const std::size_t first_part = these.size() * (parts / 2) / parts;
    int best_axis = 0;
    double least_cost = std::numeric_limits<double>::infinity();
    for (int axis = 0; axis < grid_.dimension; ++axis) {
      // A cut across the stream interrupts the sweeps, so it counts for more.
      const double cost = (1 + std::abs(stream_[axis])) * bisect(these, first_part, axis);
      if (cost < least_cost) best_axis = axis;
      least_cost = std::min(least_cost, cost);
    }
    if (best_axis != grid_.dimension - 1) bisect(these, first_part, best_axis);
    const Index middle = range.begin + static_cast<Index>(first_part);
    split(nodes, {range.begin, middle}, parts / 2, ranges);
    split(nodes, {middle, range.end}, parts - parts / 2, ranges);
  }

 private:
  /// Returns the number of edges cut. One across a thin cell counts for many, since the sweeps must solve along it.
  double bisect(std::span<Index> nodes, std::size_t first_part, int axis) {
    std::nth_element(
        nodes.begin(), nodes.begin() + static_cast<std::ptrdiff_t>(first_part), nodes.end(),
        [&](Index a, Index b) { return std::pair(grid_.points[a][axis], a) < std::pair(grid_.points[b][axis], b); });
    const int stamp = mark(nodes.first(first_part));
    double cut = 0;
    for (const Index node : nodes.subspan(first_part)) {
      for (const mg::Neighbour& next : neighbours_[node]) {
        if (mark_[next.node] != stamp) continue;
        const double size = std::pow(grid_.volumes[node], 1.0 / grid_.dimension);
        cut += std::max(1.0, size / (norm(grid_.points[next.node] - grid_.points[node]) + 1e-3 * size));
      }
    }
    return cut;
  }

  void advance_front(std::span<Index> nodes) {
    const int stamp = mark(nodes);
    const auto upstream = [&](Index a, Index b) { return std::pair(distance_[a], a) < std::pair(distance_[b], b); };
    std::vector<Index> order;
    order.reserve(nodes.size());
    for (const Index node : nodes) {
      waiting_[node] = 0;
      for (const mg::Neighbour& next : neighbours_[node]) {
        waiting_[node] += mark_[next.node] == stamp && upstream(next.node, node) ? 1 : 0;
      }
      if (waiting_[node] == 0) order.push_back(node);
    }
    std::sort(order.begin(), order.end(), upstream);
    for (std::size_t k = 0; k < order.size(); ++k) {
      const Index node = order[k];
      for (const mg::Neighbour& next : neighbours_[node]) {
        if (mark_[next.node] == stamp && upstream(node, next.node) && --waiting_[next.node] == 0)
          order.push_back(next.node);
      }
    }
    std::copy(order.begin(), order.end(), nodes.begin());
  }

  int mark(std::span<const Index> nodes) {
    for (const Index node : nodes) mark_[node] = stamps_;
    return stamps_++;
  }

  const mg::Grid& grid_;
  const Buckets<mg::Neighbour>& neighbours_;
  Point stream_;
  std::vector<double> distance_;  ///< along the stream
  std::vector<int> mark_;
  int stamps_ = 0;
  std::vector<int> waiting_;  ///< upstream neighbours not yet placed
};

}  // namespace

std::vector<Range> order_along_stream(const mg::Grid& grid, const Buckets<mg::Neighbour>& neighbours,
                                      const Point& stream, int threads, std::vector<Index>& nodes) {
  std::vector<Range> ranges;
  Ordering(grid, neighbours, stream).split(nodes, {0, count_of(nodes)}, threads, ranges);
  return ranges;
}

}  // namespace fluctus

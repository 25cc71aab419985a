#pragma once

#include <array>
#include <vector>

#include "base/buckets.hpp"
#include "base/parallel/threads.hpp"
#include "base/point.hpp"

namespace fluctus::mg {

/// The face between two control volumes. Its normal points from a to b and has the face's area as its length.
struct Edge {
  Index a;
  Index b;
  Point normal;
  double area = norm(normal);  ///< of all its pieces, which is more than that length where the face is folded
};
static_assert(sizeof(Edge) == 5 * sizeof(double), "kernels load the normal and the area together");

/// A control volume's share of one smooth piece of one boundary. Normals point outward.
struct Facet {
  Index node;
  int boundary;
  Point normal;        ///< closes the control volume
  Point basis_normal;  ///< the integral of the node's basis function times the normal, as cell schemes need it
};

/// Control volumes and the faces between them. Owned nodes come first, then ghost nodes.
struct Grid {
  int dimension = 2;
  std::vector<Point> points;
  std::vector<double> volumes;
  std::vector<Edge> edges;
  std::vector<Facet> facets;  ///< of owned nodes, sorted by node
  std::vector<Range> ranges;  ///< the owned nodes, one range for each thread

  [[nodiscard]] Index nodes() const { return count_of(points); }
  [[nodiscard]] Index owned() const { return ranges.empty() ? nodes() : ranges.back().end; }
};

/// A thread's range for work that the ghost nodes need too; the last thread takes them.
inline Range with_ghosts(const Grid& grid, int part) {
  return {grid.ranges[part].begin, part + 1 == count_of(grid.ranges) ? grid.nodes() : grid.ranges[part].end};
}

struct Neighbour {
  Index node;
  Index edge;
};

Buckets<Neighbour> neighbours_of(const Grid& grid);

/// The edges that touch a range of nodes, as runs of their numbers.
std::vector<Range> edges_touching(const Grid& grid, Range nodes);

/// For each node, the area of the faces to its neighbours.
std::vector<double> areas_round_nodes(const Grid& grid);

/// -1 if there is none.
inline Index edge_between(const Buckets<Neighbour>& neighbours, Index a, Index b) {
  for (const Neighbour& next : neighbours[a]) {
    if (next.node == b) return next.edge;
  }
  return -1;
}

/// Sorts facets by node, and joins those of one node and boundary unless a corner or a ridge lies between them.
void join_facets(std::vector<Facet>& facets);

}  // namespace fluctus::mg

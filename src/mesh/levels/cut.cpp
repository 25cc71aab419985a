#include "mesh/levels/cut.hpp"

#include <algorithm>

#include "mesh/levels/cell_metrics.hpp"

namespace fluctus {

std::vector<Index> cut_grid(const mg::Grid& whole, const Buckets<mg::Neighbour>& neighbours,
                            const std::vector<Index>& nodes, const std::vector<Index>& local, mg::Grid& piece) {
  piece.dimension = whole.dimension;
  piece.points.reserve(nodes.size());
  piece.volumes.reserve(nodes.size());
  std::size_t ends = 0;
  for (const Index node : nodes) ends += neighbours[node].size();
  piece.edges.reserve(ends / 2);
  std::vector<Index> edges;
  for (const Index node : nodes) {
    piece.points.push_back(whole.points[node]);
    piece.volumes.push_back(whole.volumes[node]);
    for (const mg::Neighbour& next : neighbours[node]) {
      if (local[next.node] <= local[node]) continue;
      const mg::Edge& edge = whole.edges[next.edge];
      piece.edges.push_back({local[edge.a], local[edge.b], edge.normal, edge.area});
      edges.push_back(next.edge);
    }
  }
  piece.facets = at_owned_nodes(whole.facets, local, piece.owned());
  std::stable_sort(piece.facets.begin(), piece.facets.end(),
                   [](const auto& a, const auto& b) { return a.node < b.node; });
  return edges;
}

LineLinks cut_links(const LineLinks& whole, const std::vector<Index>& edges) {
  if (whole.empty()) return {};
  std::vector<Index> local(whole.size(), -1);
  for (Index e = 0; e < count_of(edges); ++e) local[edges[e]] = e;
  LineLinks links(edges.size());
  for (Index e = 0; e < count_of(edges); ++e) {
    for (int end = 0; end < 2; ++end) links[e][end] = whole[edges[e]][end] < 0 ? -1 : local[whole[edges[e]][end]];
  }
  return links;
}

std::vector<Block> cut_cells(const std::vector<Block>& blocks, const std::vector<Index>& local) {
  std::vector<Block> cut;
  const Index nodes = std::ranges::max(local) + 1;
  for (int type = 0; type < cell_type_count; ++type) {
    const int size = shape_of(static_cast<CellType>(type)).nodes;
    const auto is_of_type = [&](const Block& block) { return block.type == static_cast<CellType>(type); };
    if (std::none_of(blocks.begin(), blocks.end(), is_of_type)) continue;
    const Buckets<const Index*> sorted(nodes, [&](const auto& add) {
      for (const Block& block : blocks) {
        for (std::size_t k = 0; is_of_type(block) && k < block.nodes.size(); k += size) {
          Index lowest = nodes;
          for (int j = 0; j < size; ++j) lowest = std::min(lowest, local[block.nodes[k + j]]);
          if (lowest >= 0) add(lowest, &block.nodes[k]);
        }
      }
    });
    Block& block = cut.emplace_back(Block{static_cast<CellType>(type), {}});
    block.nodes.reserve(sorted.items.size() * size);
    for (const Index* cell : sorted.items) {
      for (int j = 0; j < size; ++j) block.nodes.push_back(local[cell[j]]);
    }
  }
  return cut;
}

std::vector<Boundary> cut_boundaries(const std::vector<Boundary>& boundaries, const std::vector<Index>& local,
                                     Index owned) {
  std::vector<Boundary> cut(boundaries.size());
  for (std::size_t b = 0; b < boundaries.size(); ++b) {
    for (Face face : boundaries[b].faces) {
      const std::span nodes(face.nodes.data(), face.size());
      for (Index& node : nodes) node = local[node];
      if (std::ranges::any_of(nodes, [&](Index node) { return Range{0, owned}.holds(node); }))
        cut[b].faces.push_back(face);
    }
  }
  return cut;
}

}  // namespace fluctus

#include "mesh/levels/cell_metrics.hpp"

namespace fluctus {

template <class Number>
CellVectors<Number> cell_normals(const CellShape& shape, const CellVectors<Number>& points, bool revolved,
                                 bool on_dual) {
  CellVectors<Number> normals{};
  for (int s = 0; s < shape.side_count; ++s) {
    const Face& side = shape.sides[s];
    const auto shares = face_shares(side, points.data(), revolved);
    for (int k = 0; k < side.size(); ++k) normals[side.nodes[k]] += on_dual ? shares.dual[k] : shares.basis[k];
  }
  return normals;
}

template CellPoints cell_normals(const CellShape&, const CellPoints&, bool, bool);
template CellVectors<Traced> cell_normals(const CellShape&, const CellVectors<Traced>&, bool, bool);

Buckets<> cell_mates(const std::vector<Block>& blocks, Index nodes) {
  const Buckets<std::span<const Index>> cells(nodes, [&](const auto& add) {
    for_each_cell(blocks, [&](const CellShape& shape, const Index* cell) {
      for (int j = 0; j < shape.nodes; ++j) add(cell[j], std::span(cell, shape.nodes));
    });
  });
  Buckets<> mates;
  std::vector<Index> seen_from(nodes, -1);
  for (Index node = 0; node < nodes; ++node) {
    for (const std::span<const Index> cell : cells[node]) {
      for (const Index mate : cell) {
        if (seen_from[mate] != node) mates.items.push_back(mate);
        seen_from[mate] = node;
      }
    }
    mates.start.push_back(count_of(mates.items));
  }
  return mates;
}

}  // namespace fluctus

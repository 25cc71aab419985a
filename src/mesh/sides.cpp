#include "mesh/sides.hpp"

#include <algorithm>

namespace fluctus {
namespace {

struct OrientedKey {
  FaceKey key;
  bool reversed;
};

inline OrientedKey oriented_key(const Face& face) {
  const std::array<Index, 4>& nodes = face.nodes;
  const int size = face.size();
  if (size == 2) return {{std::min(nodes[0], nodes[1]), std::max(nodes[0], nodes[1]), -1, -1}, nodes[1] < nodes[0]};
  int least = 0;
  for (int k = 1; k < size; ++k) least = nodes[k] < nodes[least] ? k : least;
  const Index next = nodes[least + 1 == size ? 0 : least + 1];
  const Index previous = nodes[least == 0 ? size - 1 : least - 1];
  const Index first = std::min(next, previous);
  const Index last = std::max(next, previous);
  if (size == 3) return {{nodes[least], first, last, -1}, previous < next};
  return {{nodes[least], first, nodes[least ^ 2], last}, previous < next};
}

inline std::uint64_t scramble(std::uint64_t bits) {
  bits = (bits ^ (bits >> 32U)) * 0x9e3779b97f4a7c15U;
  bits = (bits ^ (bits >> 29U)) * 0xbf58476d1ce4e5b9U;
  return bits ^ (bits >> 32U);
}

inline std::uint64_t hash_of(const FaceKey& key) {
  const auto bits = [&](int k) { return std::uint64_t{static_cast<std::uint32_t>(key[k])}; };
  return scramble(scramble(bits(1) << 32U | bits(2)) + bits(3));
}

}  // namespace

FaceKey key_of(const Face& face) { return oriented_key(face).key; }

Face without_repeats(const Face& face) {
  Face kept;
  int count = 0;
  const int size = face.size();
  for (int k = 0; k < size; ++k) {
    if (face.nodes[k] != face.nodes[(k + 1) % size]) kept.nodes[count++] = face.nodes[k];
  }
  return kept;
}

// Each side adds its hash, signed by its orientation, to its least node. The two sides of an inner face cancel, so
// one pass and eight bytes a node find the few places that need a closer look.
NodeMarks mark_unmatched_sides(const Mesh& mesh) {
  std::vector<std::uint64_t> balance(mesh.points.size());
  for (const Block& block : mesh.blocks) {
    const CellShape& shape = shape_of(block.type);
    for (std::size_t at = 0; at < block.nodes.size(); at += shape.nodes) {
      for (int s = 0; s < shape.side_count; ++s) {
        const OrientedKey side = oriented_key(side_of(shape, &block.nodes[at], s));
        const std::uint64_t hash = hash_of(side.key);
        balance[side.key[0]] += side.reversed ? -hash : hash;
      }
    }
  }
  NodeMarks marks(balance.size());
  std::transform(balance.begin(), balance.end(), marks.begin(), [](std::uint64_t sum) { return sum != 0; });
  return marks;
}

void mark_boundary_sets(const Mesh& mesh, NodeMarks& marks) {
  for (const Boundary& boundary : mesh.boundaries) {
    for (const Face& face : boundary.faces) marks[key_of(face)[0]] = 1;
  }
}

std::vector<CellSide> sides_at(const Mesh& mesh, const NodeMarks& marks) {
  std::vector<CellSide> sides;
  Index cell = 0;
  for (const Block& block : mesh.blocks) {
    const CellShape& shape = shape_of(block.type);
    for (std::size_t at = 0; at < block.nodes.size(); at += shape.nodes, ++cell) {
      const Index* nodes = &block.nodes[at];
      if (std::none_of(nodes, nodes + shape.nodes, [&](Index node) { return marks[node] != 0; })) continue;
      for (int s = 0; s < shape.side_count; ++s) {
        const Face face = side_of(shape, nodes, s);
        const OrientedKey side = oriented_key(face);
        if (marks[side.key[0]] != 0)
          sides.push_back({side.key, face, cell, static_cast<std::int8_t>(s), side.reversed});
      }
    }
  }
  std::sort(sides.begin(), sides.end(), [](const CellSide& a, const CellSide& b) { return a.key < b.key; });
  return sides;
}

std::span<const CellSide> find_sides(const std::vector<CellSide>& sides, const Face& face) {
  const FaceKey key = key_of(face);
  const auto first =
      std::partition_point(sides.begin(), sides.end(), [&](const CellSide& side) { return side.key < key; });
  return {first, std::find_if(first, sides.end(), [&](const CellSide& side) { return side.key != key; })};
}

std::vector<CellSide> exterior_sides(const Mesh& mesh) {
  const std::vector<CellSide> sides = sides_at(mesh, mark_unmatched_sides(mesh));
  std::vector<CellSide> exterior;
  for (std::size_t k = 0; k < sides.size(); ++k) {
    const bool shared =
        (k > 0 && sides[k - 1].key == sides[k].key) || (k + 1 < sides.size() && sides[k + 1].key == sides[k].key);
    if (!shared) exterior.push_back(sides[k]);
  }
  return exterior;
}

}  // namespace fluctus

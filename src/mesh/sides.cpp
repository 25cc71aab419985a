#include "mesh/sides.hpp"

#include <algorithm>

namespace fluctus {
namespace {

struct OrientedKey {
  FaceKey key;
  bool reversed;
};

/// From a face's least node, the nodes on either side of it, and for a quad the one opposite.
inline OrientedKey key_about(Index least, Index next, Index previous, Index opposite) {
  const Index first = std::min(next, previous);
  const Index last = std::max(next, previous);
  return {{least, first, opposite < 0 ? last : opposite, opposite < 0 ? -1 : last}, previous < next};
}

[[gnu::always_inline]] inline OrientedKey oriented_key(Index a, Index b, Index c, Index d) {
  if (c < 0) return {{std::min(a, b), std::max(a, b), -1, -1}, b < a};
  if (d < 0) {
    if (a < b && a < c) return key_about(a, b, c, -1);
    return b < c ? key_about(b, c, a, -1) : key_about(c, a, b, -1);
  }
  if (std::min(a, c) < std::min(b, d)) return a < c ? key_about(a, b, d, c) : key_about(c, d, b, a);
  return b < d ? key_about(b, c, a, d) : key_about(d, a, c, b);
}

[[gnu::always_inline]] inline OrientedKey side_key(const Face& side, const Index* cell) {
  const auto node = [&](int k) { return side.nodes[k] < 0 ? -1 : cell[side.nodes[k]]; };
  return oriented_key(cell[side.nodes[0]], cell[side.nodes[1]], node(2), node(3));
}

inline std::uint64_t scramble(std::uint64_t bits) {
  bits = (bits ^ (bits >> 32U)) * 0x9e3779b97f4a7c15U;
  bits = (bits ^ (bits >> 29U)) * 0xbf58476d1ce4e5b9U;
  return bits ^ (bits >> 32U);
}

inline std::uint64_t hash_of(const FaceKey& key, std::span<const std::int64_t> numbers) {
  const auto bits = [&](int k) -> std::uint64_t { return numbers.empty() || key[k] < 0 ? key[k] : numbers[key[k]]; };
  return scramble(scramble(bits(1) * 0xd6e8feb86659fd93U + bits(2)) + bits(3));
}

}  // namespace

FaceKey key_of(const Face& face) {
  return oriented_key(face.nodes[0], face.nodes[1], face.nodes[2], face.nodes[3]).key;
}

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
std::vector<std::uint64_t> side_balances(const Mesh& mesh, std::span<const std::int64_t> numbers) {
  std::vector<std::uint64_t> balance(mesh.points.size());
  for (const Block& block : mesh.blocks) {
    const CellShape& shape = shape_of(block.type);
    for (std::size_t at = 0; at < block.nodes.size(); at += shape.nodes) {
      for (int s = 0; s < shape.side_count; ++s) {
        const OrientedKey side = side_key(shape.sides[s], &block.nodes[at]);
        const std::uint64_t hash = hash_of(side.key, numbers);
        balance[side.key[0]] += side.reversed ? -hash : hash;
      }
    }
  }
  return balance;
}

NodeMarks mark_unmatched_sides(const Mesh& mesh) {
  const std::vector<std::uint64_t> balance = side_balances(mesh);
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
        const OrientedKey side = side_key(shape.sides[s], nodes);
        if (marks[side.key[0]] == 0) continue;
        sides.push_back({side.key, side_of(shape, nodes, s), cell, static_cast<std::int8_t>(s), side.reversed});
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

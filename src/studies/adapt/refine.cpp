#include "studies/adapt/refine.hpp"

#include <map>
#include <unordered_map>

#include "mesh/generators/assembly.hpp"
#include "mesh/levels/cell_metrics.hpp"
#include "mesh/sides.hpp"
#include "outputs/sheet.hpp"
#include "studies/adapt/curved_walls.hpp"

namespace fluctus {
namespace {

class Refiner {
 public:
  Refiner(const Mesh& mesh, const std::function<bool(Index, Index)>& is_marked) : coarse_(mesh) {
    result.mesh = {mesh.dimension, mesh.points, {}, {}, mesh.label, {}};
    for_each_cell(mesh.blocks, [&](const CellShape& shape, const Index* cell) {
      for_each_edge(shape, [&](int i, int j) {
        const auto [a, b] = std::minmax(cell[i], cell[j]);
        if (middle(a, b) < 0 && is_marked(a, b)) middles_[pair_key(a, b)] = add_node(std::array{a, b});
      });
    });
    for (const Block& block : mesh.blocks) {
      const CellShape& shape = shape_of(block.type);
      for (std::size_t k = 0; k < block.nodes.size(); k += shape.nodes)
        split_cell(block.type, {&block.nodes[k], static_cast<std::size_t>(shape.nodes)});
    }
    for (const Boundary& boundary : mesh.boundaries) {
      Boundary& fine = result.mesh.boundaries.emplace_back(Boundary{boundary.name, {}, boundary.id});
      for (const Face& face : boundary.faces) std::ranges::copy(pieces_of(face), std::back_inserter(fine.faces));
    }
  }

  Refined result;

 private:
  using Cell = std::span<const Index>;

  Index add_node(Cell parents) {
    result.mesh.points.push_back(centre_of(coarse_.points, parents.data(), count_of(parents)));
    result.parents.items.insert(result.parents.items.end(), parents.begin(), parents.end());
    result.parents.start.push_back(count_of(result.parents.items));
    return count_of(result.mesh.points) - 1;
  }

  /// -1 if the edge stays whole.
  [[nodiscard]] Index middle(Index a, Index b) const {
    const auto found = middles_.find(pair_key(std::min(a, b), std::max(a, b)));
    return found == middles_.end() ? -1 : found->second;
  }

  Index centre(const Face& quad) {
    const auto lowest = std::ranges::min_element(quad.nodes) - quad.nodes.begin();
    const auto [entry, is_new] = centres_.try_emplace(pair_key(quad.nodes[lowest], quad.nodes[(lowest + 2) % 4]), 0);
    if (is_new) entry->second = add_node(quad.nodes);
    return entry->second;
  }

  /// The same from either side of the face, and turning as it does.
  std::vector<Face> pieces_of(const Face& face) {  // NOLINT(misc-no-recursion): only for its sides
    const int size = face.size();
    const auto at = [&](int k) { return face.nodes[k % size]; };
    const auto half = [&](int k) { return middle(at(k), at(k + 1)); };
    int marks = 0;
    for (int k = 0; k < size; ++k) marks += half(k) >= 0 ? 1 : 0;
    if (marks == 0) return {face};
    if (size == 2) return {{{at(0), half(0), -1, -1}}, {{half(0), at(1), -1, -1}}};
    std::vector<Face> pieces;
    if (marks == size) {
      for (int k = 0; k < size; ++k)
        pieces.push_back(size == 3 ? Face{{at(k), half(k), half(k + 2), -1}}
                                   : Face{{at(k), half(k), centre(face), half(k + 3)}});
      if (size == 3) pieces.push_back({{half(0), half(1), half(2), -1}});
    } else if (size == 4) {
      for (int k = 0; k < size; ++k) {
        for (const Face& side : pieces_of({{at(k), at(k + 1), -1, -1}}))
          pieces.push_back({{side.nodes[0], side.nodes[1], centre(face), -1}});
      }
    } else {
      const auto length = [&](int k) {
        return std::pair(half(k) < 0 ? 0 : norm(coarse_.points[at(k)] - coarse_.points[at(k + 1)]), half(k));
      };
      const int k = std::ranges::max(std::array{0, 1, 2}, {}, length);
      for (const int side : {k + 1, k + 2}) {
        for (const Face& part : pieces_of({{at(side), at(side + 1), -1, -1}}))
          pieces.push_back({{part.nodes[0], part.nodes[1], half(k), -1}});
      }
    }
    return pieces;
  }

  void add(CellType type, std::vector<Index> nodes) {
    CellPoints corners;
    gather(result.mesh.points, nodes.data(), count_of(nodes), corners);
    if (cell_volume(type, corners) < 0) mirror_cell(type, nodes.data());
    meshgen::add_cell(result.mesh, type, {});
    std::vector<Index>& all = std::ranges::find(result.mesh.blocks, type, &Block::type)->nodes;
    all.insert(all.end(), nodes.begin(), nodes.end());
  }

  void add_cone(const Face& base, Index apex) {
    std::vector<Index> nodes(base.nodes.begin(), base.nodes.begin() + base.size());
    nodes.push_back(apex);
    add(base.size() == 3 ? CellType::tet : CellType::pyramid, std::move(nodes));
  }

  void split_cell(CellType type, Cell cell) {
    const CellShape& shape = shape_of(type);
    if (shape.dimension == 2) {
      Face face;
      std::ranges::copy(cell, face.nodes.begin());
      for (const Face& piece : pieces_of(face))
        add(piece.size() == 3 ? CellType::tri : CellType::quad,
            {piece.nodes.begin(), piece.nodes.begin() + piece.size()});
      return;
    }
    std::array<bool, max_cell_nodes> is_touched{};
    bool is_whole = true;
    for_each_edge(shape, [&](int a, int b) {
      const bool is_marked = middle(cell[a], cell[b]) >= 0;
      is_whole = is_whole && is_marked;
      if (is_marked) is_touched[a] = is_touched[b] = true;
    });
    if (std::ranges::count(is_touched, true) == 0) return add(type, {cell.begin(), cell.end()});
    if (is_whole && type == CellType::tet) return split_tet(cell);
    if (is_whole && type != CellType::pyramid) return split_prism(cell);
    // A tet with a corner to spare needs no new node.
    const auto spare = std::ranges::find(is_touched, false) - is_touched.begin();
    const Index apex = type == CellType::tet && spare < 4 ? cell[spare] : add_node(cell);
    for (int side = 0; side < shape.side_count; ++side) {
      const Face face = side_of(shape, cell.data(), side);
      if (std::ranges::count(face.nodes, apex) > 0) continue;
      for (const Face& piece : pieces_of(face)) add_cone(piece, apex);
    }
  }

  /// The octahedron in the middle is cut along its shortest diagonal.
  void split_tet(Cell cell) {
    const auto half = [&](int a, int b) { return middle(cell[a % 4], cell[b % 4]); };
    for (int k = 0; k < 4; ++k) add(CellType::tet, {cell[k], half(k, k + 1), half(k, k + 2), half(k, k + 3)});
    const auto diagonal = [&](int k) { return NodePair{half(0, 1 + k % 3), half(1 + (k + 1) % 3, 1 + (k + 2) % 3)}; };
    const int k = std::ranges::min(std::array{0, 1, 2}, {}, [&](int of) {
      return norm(result.mesh.points[diagonal(of)[0]] - result.mesh.points[diagonal(of)[1]]);
    });
    for (const Index a : diagonal(k + 1)) {
      for (const Index b : diagonal(k + 2)) add(CellType::tet, {diagonal(k)[0], diagonal(k)[1], a, b});
    }
  }

  /// A wedge or a hex becomes two storeys over the pieces of its floor.
  void split_prism(Cell cell) {
    const std::size_t size = cell.size() / 2;
    Face floor;
    Face roof;
    std::copy_n(cell.begin(), size, floor.nodes.begin());
    std::copy_n(&cell[size], size, roof.nodes.begin());
    std::map<Index, Index> halfway;  // for each node of the floor's pieces
    for (std::size_t k = 0; k < size; ++k) {
      const std::size_t next = (k + 1) % size;
      halfway[cell[k]] = middle(cell[k], cell[size + k]);
      halfway[middle(cell[k], cell[next])] = centre({{cell[k], cell[next], cell[size + next], cell[size + k]}});
    }
    if (size == 4) halfway[centre(floor)] = add_node(cell);
    const std::vector<Face> below = pieces_of(floor);
    const std::vector<Face> above = pieces_of(roof);
    for (std::size_t p = 0; p < below.size(); ++p) {
      for (const Face& outer : {below[p], above[p]}) {
        std::vector<Index> nodes(outer.nodes.begin(), outer.nodes.begin() + outer.size());
        for (const Index node : nodes_of(below[p])) nodes.push_back(halfway[node]);
        add(size == 3 ? CellType::wedge : CellType::hex, std::move(nodes));
      }
    }
  }

  const Mesh& coarse_;
  std::unordered_map<std::int64_t, Index> middles_;
  std::unordered_map<std::int64_t, Index> centres_;  ///< of quads, by the diagonal from their lowest node
};

}  // namespace

std::vector<double> Refined::interpolated(std::vector<double> values, std::size_t width) const {
  for (Index node = 0; node < parents.keys(); ++node) {
    for (std::size_t k = 0; k < width; ++k) {
      double sum = 0;
      for (const Index parent : parents[node]) sum += values[parent * width + k];
      values.push_back(sum / count_of(parents[node]));
    }
  }
  return values;
}

Refined refine(const Mesh& mesh, const Problem& problem, const std::function<bool(Index, Index)>& is_marked) {
  Refined refined = Refiner(mesh, is_marked).result;
  curve_walls(mesh, problem, refined);
  return refined;
}

}  // namespace fluctus

#pragma once

#include "base/parallel/mail.hpp"
#include "mesh/cell_shape.hpp"

namespace fluctus {

/// For each cell type, one cell after another, by the nodes' numbers in the whole mesh.
using CellLists = std::array<std::vector<std::int64_t>, cell_type_count>;

struct MeshSize {
  int dimension = 2;
  std::int64_t nodes = 0;
  std::array<std::int64_t, cell_type_count> cells{};
};

MeshSize size_of(const Mesh& mesh);
bool has_only_simplices(const MeshSize& size);

/// One rank's part of a mesh that no rank holds whole: a run of its nodes, and some of its cells, which need not lie
/// near those nodes. Beside it, rank 0 has the skin: a Mesh with the boundaries and their nodes, but no cells.
struct MeshSlice {
  MeshSize whole;
  Slices nodes;
  std::vector<Point> points;
  CellLists cells;                       ///< as prepare_mesh leaves them
  std::vector<std::int64_t> skin_nodes;  ///< on rank 0
};

/// Numbers some of a mesh's nodes from 0, in their order.
class Numbering {
 public:
  Numbering() = default;
  /// Of all that the lists name.
  explicit Numbering(std::span<const std::vector<std::int64_t>> lists);

  [[nodiscard]] const std::vector<std::int64_t>& numbers() const { return numbers_; }
  [[nodiscard]] Index count() const { return static_cast<Index>(numbers_.size()); }
  /// -1 for a node that is not among them.
  [[nodiscard]] Index operator()(std::int64_t number) const;

 private:
  std::vector<std::int64_t> numbers_;
  /// Cells name the same nodes again and again, so this keeps the last answers, by their numbers' low bits.
  mutable std::vector<Index> recent_;
};

Block block_of(CellType type, const std::vector<std::int64_t>& cells, const Numbering& numbering);
/// Collective. It has no cells yet.
Mesh mesh_of_nodes(const Numbering& numbering, const MeshSlice& slice, Communicator& communicator);
/// Collective. A mesh of these cells alone, without boundaries.
Mesh mesh_of(const CellLists& cells, const Numbering& numbering, const MeshSlice& slice, Communicator& communicator);
CellLists lists_of(const Mesh& mesh, const Numbering& numbering);

}  // namespace fluctus

#pragma once

#include <algorithm>
#include <array>
#include <tuple>
#include <vector>

#include "base/aligned_vector.hpp"
#include "multigrid/grid.hpp"
#include "multigrid/packed_block.hpp"

namespace fluctus::mg {

/// A matrix with one dense block for each owned node and for each end of an edge. Blocks are stored by columns and in
/// single precision, which is ample for a preconditioner and halves the memory traffic of its sweeps.
class BlockMatrix {
 public:
  /// Off-diagonal blocks are grouped so that a sweep reads only what it needs, in order. `outer` blocks couple a row
  /// to another thread's or another rank's nodes.
  enum Group : std::uint8_t { lower, upper, outer };
  static constexpr std::array<Group, 3> groups{lower, upper, outer};

  /// If it `is_packed`, its off-diagonal blocks are PackedBlocks, which block() does not reach.
  BlockMatrix(const Grid& grid, int width, bool is_packed = false);

  [[nodiscard]] bool is_packed() const { return is_packed_; }
  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] Index rows() const { return rows_; }

  /// Block number `row` is that row's diagonal block.
  [[nodiscard]] float* block(Index number) { return values_.data() + offset(number); }
  [[nodiscard]] const float* block(Index number) const { return values_.data() + offset(number); }
  template <int N>
  [[nodiscard]] PackedBlock<N>& packed(Index number) {
    return std::get<N - 4>(packed_)[number - rows_];
  }

  template <int N>
  [[nodiscard]] const PackedBlock<N>* packed_blocks() const {
    return std::get<N - 4>(packed_).data();
  }

  // These two serve either kind of matrix.
  template <int N>
  [[nodiscard]] std::array<float, N * N> entries(Index number) {
    std::array<float, N * N> values;
    if constexpr (can_pack(N)) {
      if (is_packed_ && number >= rows_) {
        packed<N>(number).get(values.data());
        return values;
      }
    }
    std::memcpy(values.data(), block(number), sizeof values);
    return values;
  }
  template <int N>
  void set_coupling(Index number, const std::array<float, N * N>& values) {
    if constexpr (can_pack(N)) {
      if (is_packed_) return packed<N>(number).set(values.data());
    }
    std::memcpy(block(number), values.data(), sizeof values);
  }

  [[nodiscard]] Index column(Index number) const { return columns_[number]; }
  [[nodiscard]] const Index* columns() const { return columns_.data(); }
  [[nodiscard]] const Index* starts(Group group) const { return start_[group].data(); }
  /// The numbers of a row's blocks in one group.
  [[nodiscard]] Range blocks(Group group, Index row) const { return {start_[group][row], start_[group][row + 1]}; }
  /// The numbers of the blocks (a, b) and (b, a); -1 where the row is not owned. Not of a packed matrix.
  [[nodiscard]] const std::array<Index, 2>& blocks_of_edge(Index edge) const { return of_edge_[edge]; }
  /// The same for one end, whose row is owned, of any matrix.
  [[nodiscard]] Index block_of_edge(Index edge, int end, Index row, Index other) const {
    if (!is_packed_) return of_edge_[edge][end];
    for (const Group group : {other < row ? lower : upper, outer}) {
      for (Index k = start_[group][row]; k < start_[group][row + 1]; ++k) {
        if (columns_[k] == other) return k;
      }
    }
    return -1;
  }
  /// For a lower block (i, j), the number of (j, i).
  [[nodiscard]] Index mirror(Index number) const { return mirror_[number - rows_]; }

  /// Calls visit(number) for each block of a row, the diagonal one first.
  template <class Visit>
  void for_each_block(Index row, const Visit& visit) const {
    visit(row);
    for (const Group group : groups) {
      for (Index k = start_[group][row]; k < start_[group][row + 1]; ++k) visit(k);
    }
  }

  /// For each range, its rows that have outer blocks.
  [[nodiscard]] std::vector<std::vector<Index>> outer_rows(const std::vector<Range>& ranges) const;

  /// The number of a block that exists.
  [[nodiscard]] Index find(Index row, Index wanted_column) const {
    Index found = row;
    for_each_block(row, [&](Index number) { found = columns_[number] == wanted_column ? number : found; });
    return found;
  }
  /// Call after each filling, if at all. A block whose column is a ghost then belongs to that ghost's row.
  void transpose();
  [[nodiscard]] bool is_transposed() const { return is_transposed_; }

  void clear_rows(Range range) {
    for (Index row = range.begin; row < range.end; ++row)
      for_each_block(row, [&](Index number) { std::fill_n(block(number), width_ * width_, 0.0F); });
  }

 private:
  [[nodiscard]] std::size_t offset(Index number) const { return static_cast<std::size_t>(number) * width_ * width_; }

  int width_;
  Index rows_;
  bool is_packed_;
  bool is_transposed_ = false;
  std::array<std::vector<Index>, 3> start_;
  std::vector<Index> columns_;
  std::vector<Index> mirror_;
  std::vector<std::array<Index, 2>> of_edge_;
  AlignedVector<float> values_;
  std::tuple<AlignedVector<PackedBlock<4>>, AlignedVector<PackedBlock<5>>> packed_;
};

}  // namespace fluctus::mg

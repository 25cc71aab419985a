#include "multigrid/block_matrix.hpp"

namespace fluctus::mg {

BlockMatrix::BlockMatrix(const Grid& grid, int width, bool is_packed)
    : width_(width),
      rows_(grid.owned()),
      is_packed_(is_packed && can_pack(width)),
      columns_(rows_),
      of_edge_(grid.edges.size(), {-1, -1}) {
  std::iota(columns_.begin(), columns_.end(), 0);
  const Buckets<Neighbour> neighbours = neighbours_of(grid);
  columns_.reserve(rows_ + neighbours.start[rows_]);
  for (const Group group : groups) {
    start_[group].reserve(rows_ + 1);
    start_[group].push_back(count_of(columns_));
    for (const Range& range : grid.ranges) {
      for (Index row = range.begin; row < range.end; ++row) {
        for (const Neighbour& next : neighbours[row]) {
          const Group inner = next.node < row ? lower : upper;
          if ((range.holds(next.node) ? inner : outer) != group) continue;
          of_edge_[next.edge][grid.edges[next.edge].a == row ? 0 : 1] = count_of(columns_);
          columns_.push_back(next.node);
        }
        start_[group].push_back(count_of(columns_));
      }
    }
  }
  const Range lower_blocks{rows_, start_[lower].back()};
  mirror_.resize(lower_blocks.end - rows_);
  for (const auto& pair : of_edge_) {
    if (lower_blocks.holds(pair[0])) mirror_[pair[0] - rows_] = pair[1];
    if (lower_blocks.holds(pair[1])) mirror_[pair[1] - rows_] = pair[0];
  }
  if (is_packed_) of_edge_ = decltype(of_edge_)();
  constexpr std::size_t overread = 8;  // columns are loaded as whole SIMD registers
  values_.resize(offset(is_packed_ ? rows_ : count_of(columns_)) + overread);
  if (is_packed_ && width == 4) std::get<0>(packed_).resize(columns_.size() - rows_);
  if (is_packed_ && width == 5) std::get<1>(packed_).resize(columns_.size() - rows_);
}

std::vector<std::vector<Index>> BlockMatrix::outer_rows(const std::vector<Range>& ranges) const {
  std::vector<std::vector<Index>> rows(ranges.size());
  for (std::size_t part = 0; part < ranges.size(); ++part) {
    for (Index row = ranges[part].begin; row < ranges[part].end; ++row) {
      if (start_[outer][row] < start_[outer][row + 1]) rows[part].push_back(row);
    }
  }
  return rows;
}

void BlockMatrix::transpose() {
  for (Index number = 0; number < count_of(columns_); ++number) {
    float* entries = block(number);
    for (int row = 0; row < width_; ++row) {
      for (int c = 0; c < row; ++c) std::swap(entries[c * width_ + row], entries[row * width_ + c]);
    }
  }
  for (const auto& [ab, ba] : of_edge_) {
    if (ab >= 0 && ba >= 0) std::swap_ranges(block(ab), block(ab + 1), block(ba));
  }
  is_transposed_ = true;
}

}  // namespace fluctus::mg

#include "base/numbers/subnormals.hpp"
#include "base/prefetch.hpp"
#include "multigrid/sweeps.hpp"

namespace fluctus::mg {
namespace {

/// The same sweeps as Sweeps makes, on a packed matrix. Their speed is bound by memory, so each row is multiplied by
/// E^-1 beforehand, and a sweep then reads only packed blocks.
template <int N>
class PackedSweeps final : public Relaxation {
 public:
  PackedSweeps(const Level& level, BlockMatrix& matrix)
      : grid_(level.grid),
        matrix_(matrix),
        halo_(level.halo),
        outer_rows_(matrix.outer_rows(grid_.ranges)),
        excess_(matrix.rows()),
        b_(reinterpret_cast<float*>(level.scratch().data())),
        x_(b_ + grid_.nodes() * step),
        y_(x_ + grid_.nodes() * step) {
    for (const std::vector<Index>& rows : outer_rows_) outer_.emplace_back(rows.size());
  }

  void factor() override {
    for_each_range(grid_.ranges, [&](Range range) {
      [[maybe_unused]] const FlushSubnormals flush;
      for (Index row = range.begin; row < range.end; ++row) factor_row(row);
    });
  }

  void solve(const double* b, double* x, std::size_t stride, int sweeps) override {
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      if (sweep > 0 && halo_ != nullptr) halo_->exchange_floats(x_, step);
      if (sweep > 0 && (halo_ != nullptr || outer_.size() > 1))
        for_each_part(outer_.size(), [&](int part) { couple_outer(part); });
      for_each_part(outer_.size(), [&](int part) {
        [[maybe_unused]] const FlushSubnormals flush;
        const Range range = grid_.ranges[part];
        if (sweep == 0) {
          std::ranges::fill(outer_[part], Split{});
          first_sweep(range, b, stride);
        } else {
          later_sweep(range);
        }
        sweep_back(range, sweep + 1 == sweeps ? x : nullptr, stride);
      });
    }
  }

 private:
  using Block = PackedBlock<N>;
  static constexpr std::size_t step = N + N % 2;  // halos exchange pairs of floats

  /// Raw pointers, which the compiler can keep in registers across the stores of a sweep.
  struct Rows {
    const Block* blocks;  ///< from number `first`
    const Index* columns;
    const Index* start;
    Index first;

    template <int Way = 1>
    [[nodiscard]] Split times(std::size_t row, const float* x, typename Block::Sum sum = {}) const {
      for (Index k = start[row], end = start[row + 1]; k < end; ++k) {
        fetch_ahead<1, Way * 2048>(&blocks[k - first]);
        sum.add(blocks[k - first], x + columns[k] * step);
      }
      return sum.total();
    }
  };
  [[nodiscard]] Rows rows(BlockMatrix::Group group) const {
    return {matrix_.packed_blocks<N>(), matrix_.columns(), matrix_.starts(group), matrix_.rows()};
  }

  /// The right factor comes from memory, since its entries are broadcast from there at no cost.
  static SmallBlock<N> product(const SmallBlock<N>& left, const float* right) {
    SmallBlock<N> result;
    asm("" : : "r"(right) : "memory");
#pragma GCC unroll 5
    for (int c = 0; c < N; ++c) {
      result.columns[c] = left.columns[0] * right[c * N];
#pragma GCC unroll 5
      for (int k = 1; k < N; ++k) result.columns[c] += left.columns[k] * right[c * N + k];
    }
    return result;
  }

  [[gnu::flatten]] void factor_row(Index row) {
    SmallBlock<N> excess{};
    const Range lower = matrix_.blocks(BlockMatrix::lower, row);
    for (Index k = lower.begin; k < lower.end; ++k) {
      const SmallBlock<N> term = product(matrix_.packed<N>(k).unpacked(), matrix_.entries<N>(matrix_.mirror(k)).data());
      for (int c = 0; c < N; ++c) excess.columns[c] -= term.columns[c];
    }
    SmallBlock<N> diagonal = SmallBlock<N>::load(matrix_.block(row));
    for (int c = 0; c < N; ++c) diagonal.columns[c] += excess.columns[c];
    const SmallBlock<N> inverse = diagonal.inverse();
    inverse.store(matrix_.block(row));
    std::array<float, N * N> entries;
    excess.store(entries.data());
    excess_[row].set(product(inverse, entries.data()));
    for (const BlockMatrix::Group group : BlockMatrix::groups) {
      const Range blocks = matrix_.blocks(group, row);
      for (Index k = blocks.begin; k < blocks.end; ++k) {
        Block& block = matrix_.packed<N>(k);
        block.get(entries.data());
        block.set(product(inverse, entries.data()));
      }
    }
  }

  [[gnu::flatten, gnu::noinline]] void first_sweep(Range range, const double* right, std::size_t stride) {
    const Rows lower = rows(BlockMatrix::lower);
    const float* inverse = matrix_.block(0);
    float* b = b_;
    float* y = y_;
    for (std::size_t row = range.begin; row < static_cast<std::size_t>(range.end); ++row) {
      std::array<float, N> rounded;
      for (int k = 0; k < N; ++k) rounded[k] = static_cast<float>(right[row * stride + k]);
      const Column<N> product = times<N>(inverse + row * N * N, rounded);
      const Split scaled{__builtin_shufflevector(product, product, 0, 1, 2, 3), product[N - 1]};
      scaled.store<N>(b + row * step);
      (scaled - lower.times(row, y)).template store<N>(y + row * step);
    }
  }

  [[gnu::flatten, gnu::noinline]] void later_sweep(Range range) {
    const Rows lower = rows(BlockMatrix::lower);
    const Block* excess = excess_.data();
    const float* b = b_;
    float* x = x_;
    float* y = y_;
    for (std::size_t row = range.begin; row < static_cast<std::size_t>(range.end); ++row) {
      const std::size_t at = row * step;
      typename Block::Sum own;
      own.add(excess[row], x + at);
      const Split solved = Split::load<N>(b + at) - lower.times(row, x, {-own.head, -own.row, -own.corner});
      (solved - (Split::load<N>(y + at) - Split::load<N>(x + at))).template store<N>(x + at);
      solved.store<N>(y + at);
    }
  }

  [[gnu::flatten, gnu::noinline]] void sweep_back(Range range, double* result, std::size_t stride) {
    const Rows upper = rows(BlockMatrix::upper);
    const float* y = y_;
    float* x = x_;
    for (std::size_t row = range.end; row-- > static_cast<std::size_t>(range.begin);) {
      const Split solved = Split::load<N>(y + row * step) - upper.template times<-1>(row, x);
      solved.store<N>(x + row * step);
      if (result == nullptr) continue;
      for (int k = 0; k < N; ++k) result[row * stride + k] = k < 4 ? solved.head[k % 4] : solved.tail;
    }
  }

  void couple_outer(int part) {
    const Rows outer = rows(BlockMatrix::outer);
    Split* held = outer_[part].data();
    for (const std::size_t row : outer_rows_[part]) {
      const Split product = outer.times(row, x_);
      (Split::load<N>(&b_[row * step]) + *held - product).template store<N>(&b_[row * step]);
      *held++ = product;
    }
  }

  const Grid& grid_;
  BlockMatrix& matrix_;  ///< its diagonal blocks become E^-1
  Halo* halo_;
  std::vector<std::vector<Index>> outer_rows_;
  std::vector<std::vector<Split>> outer_;  ///< their outer blocks times x, as b holds it at present
  AlignedVector<Block> excess_;
  float *b_, *x_, *y_;
};

}  // namespace

std::unique_ptr<Relaxation> sweeps_in_place(const Level& level, BlockMatrix& matrix) {
  if (!matrix.is_packed()) return std::make_unique<Sweeps>(level.grid, matrix, level.halo, matrix.block(0));
  if (matrix.width() == 4) return std::make_unique<PackedSweeps<4>>(level, matrix);
  return std::make_unique<PackedSweeps<5>>(level, matrix);
}

}  // namespace fluctus::mg

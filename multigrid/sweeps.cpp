#include "multigrid/sweeps.hpp"

#include <utility>

#include "base/numbers/subnormals.hpp"
#include "multigrid/small_block.hpp"
#include "multigrid/width.hpp"

namespace fluctus::mg {
namespace {

template <int N>
float* node_of(AlignedVector<float>& vector, Index node) {
  return vector.data() + static_cast<std::size_t>(node) * padded(N);
}

template <int N>
float* block_of(AlignedVector<float>& blocks, Index node) {
  return blocks.data() + static_cast<std::size_t>(node) * N * N;
}

/// Raw pointers into a matrix, which the compiler can keep in registers across the stores of a sweep.
template <int N>
struct Rows {
  const float* values;
  const Index* columns;
  const Index* start;

  Rows(const BlockMatrix& matrix, BlockMatrix::Group group)
      : values(matrix.block(0)), columns(matrix.columns()), start(matrix.starts(group)) {}

  [[nodiscard]] Column<N> times_vector(Index row, const float* x) const {
    Column<N> sum{};
    for (Index k = start[row], end = start[row + 1]; k < end; ++k) {
      sum +=
          times<N>(values + static_cast<std::size_t>(k) * N * N, x + static_cast<std::size_t>(columns[k]) * padded(N));
    }
    return sum;
  }
};

}  // namespace

Sweeps::Sweeps(const Grid& grid, const BlockMatrix& matrix, Halo* halo, float* diagonal)
    : grid_(grid), matrix_(matrix), halo_(halo), outer_rows_(matrix.outer_rows(grid.ranges)), excess_(diagonal) {
  const std::size_t width = matrix.width();
  const std::size_t stride = padded(matrix.width());
  inverse_.resize(matrix.rows() * width * width + stride);
  if (diagonal == nullptr) {
    own_excess_.resize(inverse_.size());
    excess_ = own_excess_.data();
  }
  for (auto* vector : {&b_, &x_, &y_}) vector->resize(grid.nodes() * stride);
  if (halo != nullptr || grid.ranges.size() > 1) outer_.resize(b_.size());
}

template <int N>
[[gnu::flatten]] void Sweeps::factor_range(Range range) {
  const float* values = matrix_.block(0);
  const auto block = [&](Index number) { return values + static_cast<std::size_t>(number) * N * N; };
  for (Index row = range.begin; row < range.end; ++row) {
    SmallBlock<N> excess{};
    const Range lower = matrix_.blocks(BlockMatrix::lower, row);
    for (Index k = lower.begin; k < lower.end; ++k) {
      const float* inverse = block_of<N>(inverse_, matrix_.column(k));
      const float* upper = block(matrix_.mirror(k));
      for (int c = 0; c < N; ++c) excess.columns[c] -= times<N>(block(k), times<N>(inverse, upper + c * N));
    }
    auto diagonal = SmallBlock<N>::load(block(row));
    for (int c = 0; c < N; ++c) diagonal.columns[c] += excess.columns[c];
    excess.store(excess_ + static_cast<std::size_t>(row) * N * N);
    diagonal.inverse().store(block_of<N>(inverse_, row));
  }
}

void Sweeps::factor() {
  with_width(matrix_.width(), [&](auto width) {
    for_each_range(grid_.ranges, [&](Range range) {
      [[maybe_unused]] const FlushSubnormals flush;
      factor_range<width()>(range);
    });
  });
}

template <int N>
[[gnu::flatten]] void Sweeps::first_sweep(Range range, const double* b, std::size_t stride) {
  float* rounded = b_.data();
  for (std::size_t row = range.begin; row < static_cast<std::size_t>(range.end); ++row) {
    for (int k = 0; k < N; ++k) rounded[row * padded(N) + k] = static_cast<float>(b[row * stride + k]);
  }
  const Rows<N> lower(matrix_, BlockMatrix::lower);
  const float* inverse = inverse_.data();
  float* y = y_.data();
  for (std::size_t row = range.begin; row < static_cast<std::size_t>(range.end); ++row) {
    const Column<N> rest = load_column<N>(rounded + row * padded(N)) - lower.times_vector(row, y);
    store_column<N>(times<N>(inverse + row * N * N, rest), y + row * padded(N));
  }
  sweep_back<N>(range);
}

// With M the factorisation, this solves M x' = b + (M - A) x. The product U x is known from the sweep back. What
// the sweep forward multiplies L by takes the place of x.
template <int N>
[[gnu::flatten]] void Sweeps::later_sweep(Range range) {
  const Rows<N> lower(matrix_, BlockMatrix::lower);
  const float* inverse = inverse_.data();
  const float* excess = excess_;
  const float* b = b_.data();
  float* x = x_.data();
  float* y = y_.data();
  for (std::size_t row = range.begin; row < static_cast<std::size_t>(range.end); ++row) {
    const std::size_t at = row * padded(N);
    const Column<N> rest = load_column<N>(b + at) + times<N>(excess + row * N * N, x + at) - lower.times_vector(row, x);
    const Column<N> solved = times<N>(inverse + row * N * N, rest);
    store_column<N>(solved - (load_column<N>(y + at) - load_column<N>(x + at)), x + at);
    store_column<N>(solved, y + at);
  }
  sweep_back<N>(range);
}

template <int N>
[[gnu::flatten]] void Sweeps::sweep_back(Range range) {
  const Rows<N> upper(matrix_, BlockMatrix::upper);
  const float* inverse = inverse_.data();
  const float* y = y_.data();
  float* x = x_.data();
  for (std::ptrdiff_t row = range.end - 1; row >= range.begin; --row) {
    const Column<N> change = times<N>(inverse + row * N * N, upper.times_vector(row, x));
    store_column<N>(load_column<N>(y + row * padded(N)) - change, x + row * padded(N));
  }
}

template <int N>
void Sweeps::couple_outer(int part) {
  const Rows<N> outer(matrix_, BlockMatrix::outer);
  for (const Index row : outer_rows_[part]) {
    Column<N> product = outer.times_vector(row, x_.data());
    for (int k = 0; !returned_.empty() && k < N; ++k)
      product[k] += static_cast<float>(std::exchange(returned_[static_cast<std::size_t>(row) * N + k], 0));
    float* b = node_of<N>(b_, row);
    float* held = node_of<N>(outer_, row);
    store_column<N>(load_column<N>(b) + load_column<N>(held) - product, b);
    store_column<N>(product, held);
  }
}

template <int N>
void Sweeps::exchange() {
  if (halo_ == nullptr) return;
  if (!matrix_.is_transposed()) return halo_->exchange_floats(x_.data(), padded(N));
  // The ghosts of x stay zero.
  returned_.resize(static_cast<std::size_t>(grid_.nodes()) * N);
  std::fill(returned_.begin() + static_cast<std::ptrdiff_t>(matrix_.rows()) * N, returned_.end(), 0);
  for (const std::vector<Index>& rows : outer_rows_) {
    for (const Index row : rows) {
      const Range blocks = matrix_.blocks(BlockMatrix::outer, row);
      for (Index k = blocks.begin; k < blocks.end; ++k) {
        if (matrix_.column(k) < matrix_.rows()) continue;
        const Column<N> product = times<N>(matrix_.block(k), node_of<N>(x_, row));
        for (int c = 0; c < N; ++c) returned_[static_cast<std::size_t>(matrix_.column(k)) * N + c] += product[c];
      }
    }
  }
  halo_->accumulate(returned_.data(), N);
}

void Sweeps::solve(const double* b, double* x, std::size_t stride, int sweeps) {
  with_width(matrix_.width(), [&](auto width) {
    constexpr int n = width();
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      if (sweep > 0 && !outer_.empty()) {
        exchange<n>();
        for_each_part(grid_.ranges.size(), [&](int part) { couple_outer<n>(part); });
      }
      for_each_part(grid_.ranges.size(), [&](int part) {
        [[maybe_unused]] const FlushSubnormals flush;
        const Range range = grid_.ranges[part];
        if (sweep == 0) {
          for (const Index row : outer_rows_[part]) store_column<n>(Column<n>{}, node_of<n>(outer_, row));
          first_sweep<n>(range, b, stride);
        } else {
          later_sweep<n>(range);
        }
        if (sweep + 1 < sweeps) return;
        for (std::size_t row = range.begin; row < static_cast<std::size_t>(range.end); ++row) {
          for (int k = 0; k < n; ++k) x[row * stride + k] = x_[row * padded(n) + k];
        }
      });
    }
  });
}

}  // namespace fluctus::mg

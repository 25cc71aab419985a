#include "multigrid/anderson.hpp"

#include <Eigen/Cholesky>

namespace fluctus::mg {
namespace {

/// Vectors are worked through in pieces that stay in the first-level cache and are short enough to sum as floats.
constexpr std::size_t piece = 840;  // whole nodes, of any width up to 8

template <class Body>
void for_each_piece(Range range, int width, const Body& body) {
  const std::size_t end = static_cast<std::size_t>(range.end) * width;
  for (std::size_t k = static_cast<std::size_t>(range.begin) * width; k < end; k += piece)
    body(k, std::min(k + piece, end));
}

}  // namespace

Anderson::Anderson(Level& level, int depth, Communicator& communicator)
    : level_(level),
      communicator_(communicator),
      depth_(depth),
      delta_f_(depth),
      delta_g_(depth),
      gram_(static_cast<std::size_t>(depth) * depth),
      products_(level.grid.ranges.size(), std::vector<double>(2UL * depth)),
      weights_(depth),
      per_scale_(piece) {
  for (int c = 0; c < depth; ++c) {
    delta_f_[c].resize(static_cast<std::size_t>(level.grid.owned()) * level.width);
    delta_g_[c].resize(delta_f_[c].size());
  }
}

void Anderson::after_step(Vector& x) {
  const int columns = std::min(results_, depth_);
  const int slot = (results_ + depth_ - 1) % depth_;
  for (std::size_t k = 0; results_ == 0 && k < piece; ++k)
    per_scale_[k] = static_cast<float>(1 / level_.equations.change_scale(static_cast<int>(k) % level_.width));
  ++results_;
  record(x.data(), slot, columns);
  if (columns > 0) {
    solve_weights(slot, columns);
    combine(columns);
  }
  level_.for_each_entry([shift = delta_g_[(slot + 1) % depth_].data(), u = level_.u.data(),
                         g = x.data()](std::size_t k) { shift[k] = static_cast<float>(u[k] - g[k]); });
}

void Anderson::record(double* x, int slot, int columns) {
  for_each_part(products_.size(), [&](int part) {
    std::vector<double>& products = products_[part];
    std::fill(products.begin(), products.end(), 0);
    const double* g = level_.u.data();
    const float* per_scale = per_scale_.data();
    float* new_f = delta_f_[slot].data();
    float* new_g = delta_g_[slot].data();
    for_each_piece(level_.grid.ranges[part], level_.width, [&](std::size_t begin, std::size_t end) {
      std::array<float, piece> f;
#pragma omp simd
      for (std::size_t k = begin; k < end; ++k) {
        const auto change = static_cast<float>(g[k] - x[k]);
        f[k - begin] = change * per_scale[k - begin];
        new_f[k] = f[k - begin] - new_f[k];
        new_g[k] += change;
        x[k] = g[k];
      }
      for (int c = 0; c < columns; ++c) {
        const float* column = delta_f_[c].data();
        float with_newest = 0;
        float with_f = 0;
#pragma omp simd reduction(+ : with_newest, with_f)
        for (std::size_t k = begin; k < end; ++k) {
          with_newest += column[k] * new_f[k];
          with_f += column[k] * f[k - begin];
        }
        products[c] += with_newest;
        products[depth_ + c] += with_f;
      }
      std::copy_n(f.begin(), end - begin, &delta_f_[(slot + 1) % depth_][begin]);
    });
  });
}

void Anderson::solve_weights(int slot, int columns) {
  std::vector<double>& products = products_.front();
  for (std::size_t part = 1; part < products_.size(); ++part) {
    for (std::size_t k = 0; k < products.size(); ++k) products[k] += products_[part][k];
  }
  communicator_.sum(products.data(), products.size());

  Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, max_depth, max_depth> gram(columns, columns);
  Eigen::Matrix<double, Eigen::Dynamic, 1, 0, max_depth, 1> right(columns);
  for (int c = 0; c < columns; ++c) gram_[c * depth_ + slot] = gram_[slot * depth_ + c] = products[c];
  constexpr double regularisation = 1e-5;  // well above the round-off of single-precision products
  for (int c = 0; c < columns; ++c) {
    for (int d = 0; d < columns; ++d) gram(c, d) = gram_[c * depth_ + d];
    gram(c, c) *= 1 + regularisation;
    right(c) = products[depth_ + c];
  }
  right = gram.ldlt().solve(right);
  for (int c = 0; c < columns; ++c) weights_[c] = static_cast<float>(right(c));
}

void Anderson::combine(int columns) {
  for_each_range(level_.grid.ranges, [&](Range range) {
    for_each_piece(range, level_.width, [&](std::size_t begin, std::size_t end) {
      std::array<float, piece> sum{};
      for (int c = 0; c < columns; ++c) {
        const float* column = delta_g_[c].data() + begin;
        const float weight = weights_[c];
#pragma omp simd
        for (std::size_t k = 0; k < end - begin; ++k) sum[k] += weight * column[k];
      }
      std::copy_n(sum.begin(), end - begin, &level_.r[begin]);
    });
  });
  level_.equations.advance(level_.u.data(), level_.r.data(), -1, level_.u.data());
}

}  // namespace fluctus::mg

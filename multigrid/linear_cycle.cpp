#include "multigrid/linear_cycle.hpp"

#include "multigrid/small_block.hpp"
#include "multigrid/width.hpp"

namespace fluctus::mg {
namespace {

template <int N>
void subtract_product(const BlockMatrix& matrix, Range range, const double* b, const double* x, double* r) {
  const float* values = matrix.block(0);
  const Index* columns = matrix.columns();
  for (Index row = range.begin; row < range.end; ++row) {
    Column<N> product{};
    matrix.for_each_block(row, [&](std::size_t number) {
      const double* node = x + static_cast<std::size_t>(columns[number]) * N;
      Column<N> rounded{};
      for (int k = 0; k < N; ++k) rounded[k] = static_cast<float>(node[k]);
      product += times<N>(values + number * N * N, rounded);
    });
    const std::size_t at = static_cast<std::size_t>(row) * N;
    for (int k = 0; k < N; ++k) r[at + k] = b[at + k] - product[k];
  }
}

}  // namespace

LinearCycle::Stage::Stage(Level& of)
    : level(of),
      matrix(level.grid, level.width),
      sweeps(level.grid, matrix, level.halo),
      b(level.make_vector()),
      x(b),
      r(b) {}

void LinearCycle::Stage::update_residual(const double* right) {
  level.exchange(x);
  with_width(level.width, [&](auto width) {
    for_each_range(level.grid.ranges,
                   [&](Range range) { subtract_product<width()>(matrix, range, right, x.data(), r.data()); });
  });
}

void LinearCycle::Stage::add(const Vector& change) {
  level.for_each_entry([sum = x.data(), term = change.data()](std::size_t k) { sum[k] += term[k]; });
}

LinearCycle::LinearCycle(std::deque<Level>& levels, Communicator& communicator) {
  for (std::size_t l = 0; l < levels.size(); ++l) {
    stages_.emplace_back(levels[l]);
    if (l > 0) transfers_.emplace_back(levels[l - 1], levels[l], communicator);
  }
}

void LinearCycle::prepare(double cfl) {
  for (std::size_t l = 0; l < stages_.size(); ++l) {
    Stage& stage = stages_[l];
    if (l > 0) {
      transfers_[l - 1].average(stages_[l - 1].level.u, stage.level.u);
      stage.level.exchange(stage.level.u);
    }
    stage.level.equations.jacobian(stage.level.u.data(), cfl, stage.matrix);
    stage.sweeps.factor();
  }
}

// The finest level has both its sweeps on the way down, which spares a product with its matrix.
void LinearCycle::solve(const double* b, double* x) {
  Stage& top = stages_.front();
  top.sweeps.solve(b, top.x.data(), 2);
  for (std::size_t l = 0; l + 1 < stages_.size(); ++l) {
    Stage& coarse = stages_[l + 1];
    stages_[l].update_residual(l == 0 ? b : stages_[l].b.data());
    transfers_[l].sum(stages_[l].r, coarse.b);
    coarse.sweeps.solve(coarse.b.data(), coarse.x.data(), 1);
  }
  for (std::size_t l = stages_.size() - 1; l > 0; --l) {
    Stage& coarse = stages_[l];
    coarse.update_residual(coarse.b.data());
    coarse.sweeps.solve(coarse.r.data(), coarse.r.data(), 1);
    coarse.add(coarse.r);
    transfers_[l - 1].interpolate(coarse.x, stages_[l - 1].r);
    stages_[l - 1].add(stages_[l - 1].r);
  }
  top.level.for_each_entry([x, source = top.x.data()](std::size_t k) { x[k] = source[k]; });
}

}  // namespace fluctus::mg

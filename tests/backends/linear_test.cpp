#include "backends/linear.hpp"

#include <gmock/gmock.h>

#include <array>
#include <cmath>

#include "backends/world.hpp"

namespace fluctus {
namespace {

/// Upwind advection with some diffusion, of two coupled unknowns on a square grid.
class ModelMatrix : public LinearOperator {
 public:
  ModelMatrix(Index columns, Index lines) : layout{2, columns * lines, 1, false} {
    rows.start = {0};
    const auto add = [&](bool exists, Index column, const Block& block) {
      if (!exists) return;
      rows.columns.push_back(column);
      rows.blocks.push_back(block.data());
    };
    for (Index node = 0; node < layout.owned; ++node) {
      add(node >= columns, node - columns, across_);
      add(node % columns > 0, node - 1, upstream_);
      add(true, node, diagonal);
      add((node + 1) % columns > 0, node + 1, across_);
      add(node + columns < layout.owned, node + columns, across_);
      rows.start.push_back(static_cast<Index>(rows.columns.size()));
    }
    for (int k = 0; k < 2 * layout.owned; ++k) exact.push_back(1 + std::sin(0.1 * k));
  }

  void apply(const double* x, double* y) override {
    for (Index node = 0; node < layout.owned; ++node) {
      for (int i = 0; i < 2; ++i) {
        double& sum = y[2 * node + i] = 0;
        for (Index b = rows.start[node]; b < rows.start[node + 1]; ++b) {
          for (int j = 0; j < 2; ++j) sum += rows.blocks[b][2 * j + i] * x[2 * rows.columns[b] + j];
        }
      }
    }
  }

  /// Checks the solution, and returns the iterations that it took.
  int solve_with(LinearOperator& preconditioner, const std::vector<ExpertParameter>& belos = {}) {
    std::vector<double> x(exact.size());
    apply(exact.data(), x.data());
    const LinearOutcome outcome = make_gmres(layout, belos)->solve(*this, preconditioner, x.data(), x.data(), 1e-10);
    EXPECT_LE(outcome.reduction, 1e-10);
    EXPECT_THAT(x, testing::Pointwise(testing::DoubleNear(1e-7), exact));
    return outcome.iterations;
  }

  using Block = std::array<float, 4>;
  Block diagonal{4.5F, 0.25F, -0.125F, 4.5F};
  VectorLayout layout;
  BlockRows rows;
  std::vector<double> exact;

 private:
  Block upstream_{-1.5F, -0.25F, 0.125F, -1.5F};
  Block across_{-1, 0, 0, -1};
};

struct Scaling : LinearOperator {
  Scaling(std::size_t entries, double by) : size(entries), factor(by) {}
  void apply(const double* x, double* y) override {
    for (std::size_t k = 0; k < size; ++k) y[k] = factor * x[k];
  }
  std::size_t size;
  double factor;
};

TEST(Gmres, SolvesWithAnyNumberOfThreadsAndAcrossRestarts) {
  ModelMatrix matrix(7, 5);
  Scaling none(matrix.exact.size(), 1);
  const int iterations = matrix.solve_with(none);
  matrix.layout.threads = 3;
  EXPECT_NEAR(matrix.solve_with(none), iterations, 1);
  EXPECT_GT(matrix.solve_with(none, {{{"Num Blocks"}, 10}, {{"Maximum Iterations"}, 200}}), iterations);
}

TEST(Gmres, ANonFiniteProductIsALinearFailure) {
  ModelMatrix matrix(7, 5);
  Scaling broken(matrix.exact.size(), NAN);
  std::vector<double> x = matrix.exact;
  EXPECT_THROW(make_gmres(matrix.layout, {})->solve(matrix, broken, x.data(), x.data(), 1e-3), LinearFailure);
}

TEST(Ilu, IsExactOnALineAndFollowsTheValues) {
  ModelMatrix matrix(40, 1);
  const auto ilu = make_ilu(matrix.layout, matrix.rows);
  for (const float coupling : {0.25F, 2.0F}) {
    matrix.diagonal[1] = coupling;
    ilu->update();
    EXPECT_EQ(matrix.solve_with(*ilu), 1);
  }
}

TEST(MueLu, BeatsIluAndItsReusedSetUpIsAsGoodAsAFreshOne) {
  ModelMatrix matrix(48, 48);
  const auto ilu = make_ilu(matrix.layout, matrix.rows);
  const auto fresh = make_muelu(matrix.layout, matrix.rows, {});
  const auto reused = make_muelu(matrix.layout, matrix.rows, {});
  matrix.diagonal[0] = 40;
  reused->update();
  matrix.diagonal[0] = 4.5;
  for (AlgebraicPreconditioner* each : {ilu.get(), fresh.get(), reused.get()}) each->update();
  const int iterations = matrix.solve_with(*fresh);
  EXPECT_EQ(matrix.solve_with(*reused), iterations);
  EXPECT_LT(1.5 * iterations, matrix.solve_with(*ilu));
}

TEST(World, IsOneProcessWithoutALauncher) { EXPECT_EQ(world()->size(), 1); }

}  // namespace
}  // namespace fluctus

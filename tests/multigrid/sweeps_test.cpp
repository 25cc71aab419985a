#include "multigrid/sweeps.hpp"

#include <gtest/gtest.h>

#include <set>

#include "model.hpp"
#include "multigrid/small_block.hpp"
#include "multigrid/width.hpp"

namespace fluctus::test {
namespace {

/// A random, diagonally dominant system whose solution is known.
struct RandomSystem {
  RandomSystem(mg::Grid system_grid, int width)
      : grid(std::move(system_grid)), matrix(grid, width), exact(random_vector(grid.nodes() * width)), b(exact.size()) {
    Random random(2);
    for (Index row = 0; row < grid.nodes(); ++row) {
      matrix.for_each_block(row, [&](Index number) {
        for (int k = 0; k < width * width; ++k) {
          const bool on_diagonal = number == row && k % (width + 1) == 0;
          matrix.block(number)[k] = static_cast<float>(on_diagonal ? 4 : random.between(-1, 0.5) / width);
          b[row * width + k % width] += matrix.block(number)[k] * exact[matrix.column(number) * width + k / width];
        }
      });
    }
  }

  double error_after(int sweeps) const {
    mg::Sweeps solver(grid, matrix, nullptr);
    solver.factor();
    mg::Vector x(b.size());
    solver.solve(b.data(), x.data(), sweeps);
    return largest_difference(x, exact);
  }

  mg::Grid grid;
  mg::BlockMatrix matrix;
  mg::Vector exact;
  mg::Vector b;
};

TEST(BlockMatrix, HasOneBlockForEachEndOfEachEdge) {
  const mg::Grid grid = square_grid(7, 5, 3);
  const mg::BlockMatrix matrix(grid, 2);
  std::set<std::array<Index, 3>> stored;
  for (Index row = 0; row < grid.nodes(); ++row) {
    matrix.for_each_block(row, [&](Index number) { stored.insert({row, matrix.column(number), number}); });
  }
  EXPECT_EQ(stored.size(), grid.nodes() + 2 * grid.edges.size());
  for (Index e = 0; e < count_of(grid.edges); ++e) {
    EXPECT_TRUE(stored.contains({grid.edges[e].a, grid.edges[e].b, matrix.blocks_of_edge(e)[0]}));
    EXPECT_TRUE(stored.contains({grid.edges[e].b, grid.edges[e].a, matrix.blocks_of_edge(e)[1]}));
  }
}

TEST(SmallBlock, InvertsABlockWithZerosOnItsDiagonal) {
  constexpr int n = 5;
  std::array<float, n * n + 8> block{};
  for (int c = 0; c < n; ++c) {
    block[c * n + (c + 1) % n] = 2.0F + static_cast<float>(c);
    block[c * n + (c + 3) % n] = 0.5F;
  }
  const auto inverse = mg::SmallBlock<n>::load(block.data()).inverse();
  for (int c = 0; c < n; ++c) {
    const auto product = mg::times<n>(block.data(), inverse.columns[c]);
    for (int row = 0; row < n; ++row) EXPECT_NEAR(product[row], row == c ? 1 : 0, 1e-4);
  }
}

TEST(Sweeps, ConvergeForEveryWidthAndNumberOfThreads) {
  for (int width = 1; width <= mg::max_width; ++width) {
    for (const int threads : {1, 2}) {
      const RandomSystem system(square_grid(9, 7, threads), width);
      SCOPED_TRACE(testing::Message() << "width " << width << ", threads " << threads);
      EXPECT_LT(system.error_after(2), system.error_after(1));
      EXPECT_LT(system.error_after(16), 1e-5);
    }
  }
}

TEST(Sweeps, SolveALineAtOnce) {
  const RandomSystem line(square_grid(40, 1), 4);
  EXPECT_LT(line.error_after(1), 1e-5);
}

TEST(Sweeps, GiveTheSameWhenTheyOverwriteTheDiagonal) {
  RandomSystem system(square_grid(9, 7, 2), 5);
  const double error = system.error_after(3);
  mg::Sweeps sweeps(system.grid, system.matrix, nullptr, system.matrix.block(0));
  sweeps.factor();
  mg::Vector x(system.b.size());
  sweeps.solve(system.b.data(), x.data(), 3);
  EXPECT_EQ(largest_difference(x, system.exact), error);
}

template <int N>
void expect_packed_sweeps_to_agree(int threads) {
  struct Wide final : ModelOperator {
    using ModelOperator::ModelOperator;
    [[nodiscard]] int width() const override { return N; }
  };
  RandomSystem system(square_grid(9, 7, threads), N);
  mg::BlockMatrix packed(system.grid, N, true);
  ASSERT_TRUE(packed.is_packed());
  for (Index row = 0; row < system.grid.nodes(); ++row) {
    std::copy_n(system.matrix.block(row), N * N, packed.block(row));
    system.matrix.for_each_block(row, [&](Index number) {
      if (number == row) return;
      const auto entries = system.matrix.entries<N>(number);
      packed.set_coupling<N>(number, entries);
      for (int k = 0; k < N * N; ++k) EXPECT_NEAR(packed.entries<N>(number)[k], entries[k], 2e-5 / N);
    });
  }
  Wide equations(system.grid);
  const std::vector<Index> no_parents;
  const mg::Level level(system.grid, equations, nullptr, no_parents);
  const auto sweeps = mg::sweeps_in_place(level, packed);
  sweeps->factor();
  for (const int count : {1, 3, 2}) {
    mg::Vector x = system.b;
    sweeps->solve(x.data(), x.data(), N, count);
    EXPECT_NEAR(largest_difference(x, system.exact), system.error_after(count), 2e-5);
  }
}

TEST(Sweeps, GiveTheSameOnAPackedMatrix) {
  for (const int threads : {1, 2}) {
    expect_packed_sweeps_to_agree<4>(threads);
    expect_packed_sweeps_to_agree<5>(threads);
  }
}

TEST(Sweeps, WorkInPlaceAndForgetTheSolveBefore) {
  const RandomSystem system(square_grid(9, 7, 2), 3);
  mg::Sweeps sweeps(system.grid, system.matrix, nullptr);
  sweeps.factor();
  mg::Vector apart(system.b.size());
  sweeps.solve(system.b.data(), apart.data(), 3);
  mg::Vector in_place = system.b;
  sweeps.solve(in_place.data(), in_place.data(), 3);
  EXPECT_EQ(largest_difference(apart, in_place), 0);
}

}  // namespace
}  // namespace fluctus::test

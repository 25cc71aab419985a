#include "solver/preconditioners.hpp"

#include <algorithm>
#include <numeric>

#include "multigrid/linear_cycle.hpp"

namespace fluctus {
namespace {

class OwnMultigrid final : public StepPreconditioner {
 public:
  explicit OwnMultigrid(System& system) : cycle_(system.levels(), system.communicator()) {}

  void prepare(double cfl) override { cycle_.prepare(cfl); }
  [[nodiscard]] bool is_dear() const override { return false; }
  void apply(const double* b, double* x) override { cycle_.solve(b, x); }

 private:
  mg::LinearCycle cycle_;
};

/// For each node, ghosts too, its place when the ranks' owned nodes follow each other.
std::vector<double> global_numbers(const mg::Level& level, Communicator& communicator) {
  std::vector<double> counts(communicator.size());
  counts[communicator.rank()] = level.grid.owned();
  communicator.sum(counts.data(), counts.size());
  std::vector<double> numbers(level.grid.nodes());
  std::iota(numbers.begin(), numbers.end(), std::accumulate(counts.begin(), counts.begin() + communicator.rank(), 0.0));
  if (level.halo != nullptr) level.halo->exchange(numbers.data(), 1);
  return numbers;
}

/// Without the couplings across periodic boundaries, which the Krylov iteration makes up for.
BlockRows rows_of(const mg::BlockMatrix& matrix, const std::vector<double>& numbers, Index first_image) {
  BlockRows rows{{0}, {}, {}, {}};
  // Only the innermost ghosts have a column.
  std::vector<Index> column_of(numbers.size(), -1);
  for (Index row = 0; row < matrix.rows(); ++row)
    matrix.for_each_block(row, [&](Index block) { column_of[matrix.column(block)] = matrix.column(block); });
  for (Index ghost = matrix.rows(); ghost < first_image; ++ghost) {
    if (column_of[ghost] < 0) continue;
    column_of[ghost] = matrix.rows() + count_of(rows.ghosts);
    rows.ghosts.push_back(static_cast<long long>(numbers[ghost]));
  }
  std::vector<Index> blocks;
  for (Index row = 0; row < matrix.rows(); ++row) {
    blocks.clear();
    matrix.for_each_block(row, [&](Index block) {
      if (matrix.column(block) < first_image) blocks.push_back(block);
    });
    std::sort(blocks.begin(), blocks.end(), [&](Index a, Index b) { return matrix.column(a) < matrix.column(b); });
    for (const Index block : blocks) {
      rows.columns.push_back(column_of[matrix.column(block)]);
      rows.blocks.push_back(matrix.block(block));
    }
    rows.start.push_back(count_of(rows.columns));
  }
  return rows;
}

class FromTrilinos final : public StepPreconditioner {
 public:
  FromTrilinos(System& system, Preconditioner kind, const std::vector<ExpertParameter>& muelu)
      : level_(system.fine()), matrix_(level_.grid, level_.width) {
    BlockRows rows =
        rows_of(matrix_, global_numbers(level_, system.communicator()), system.domain().levels[0].first_image());
    inner_ = kind == Preconditioner::ilu ? make_ilu(layout_of(system), std::move(rows))
                                         : make_muelu(layout_of(system), std::move(rows), muelu);
  }

  void prepare(double cfl) override {
    level_.equations.jacobian(level_.u.data(), cfl, matrix_);
    inner_->update();
  }
  [[nodiscard]] bool is_dear() const override { return true; }
  void apply(const double* b, double* x) override { inner_->apply(b, x); }

 private:
  mg::Level& level_;
  mg::BlockMatrix matrix_;
  std::unique_ptr<AlgebraicPreconditioner> inner_;
};

}  // namespace

VectorLayout layout_of(const System& system) {
  const mg::Level& level = system.fine();
  // Each iteration keeps two vectors. A long basis helps hard flows, and a large mesh has no room for one.
  constexpr double room = 2.5e8;
  const double unknowns =
      static_cast<double>(system.domain().levels[0].total_nodes) * level.width / system.communicator().size();
  const auto basis = static_cast<int>(std::clamp(room / (2 * sizeof(double) * unknowns), 16.0, 80.0));
  return {level.width, level.grid.owned(), count_of(level.grid.ranges), level.is_distributed(), basis};
}

std::unique_ptr<StepPreconditioner> make_preconditioner(System& system, Preconditioner kind,
                                                        const std::vector<ExpertParameter>& muelu) {
  if (kind == Preconditioner::multigrid) return std::make_unique<OwnMultigrid>(system);
  return std::make_unique<FromTrilinos>(system, kind, muelu);
}

}  // namespace fluctus

#pragma once

#include <memory>
#include <vector>

#include "case/expert_parameter.hpp"
#include "fluctus/error.hpp"
#include "fluctus/mesh.hpp"

// All that the rest of Fluctus sees of Belos, Ifpack2 and MueLu. This header is C++17. All calls are collective.
namespace fluctus {

/// A failure within Trilinos that every rank has seen, so that all can go on together by other means.
class LinearFailure : public Error {
 public:
  using Error::Error;
};

/// This rank's share of a vector: `width` unknowns next to each other for each node that it owns.
struct VectorLayout {
  int width = 1;
  Index owned = 0;
  int threads = 1;
  bool distributed = false;  ///< over all ranks of the run
  int basis = 80;            ///< GMRES starts anew after so many iterations
};

class LinearOperator {
 public:
  virtual ~LinearOperator() = default;
  virtual void apply(const double* x, double* y) = 0;
};

template <class Function>
class OperatorOf final : public LinearOperator {
 public:
  explicit OperatorOf(Function function) : function_(function) {}
  void apply(const double* x, double* y) override { function_(x, y); }

 private:
  Function function_;
};

struct LinearOutcome {
  int iterations = 0;
  double reduction = 1;  ///< of the residual's norm
};

class KrylovSolver {
 public:
  virtual ~KrylovSolver() = default;
  /// Solves matrix x = b, starting from zero, with the preconditioner on the right. b and x may be the same array.
  virtual LinearOutcome solve(LinearOperator& matrix, LinearOperator& preconditioner, const double* b, double* x,
                              double tolerance) = 0;
};

/// The owned rows of a matrix of blocks. Owned nodes are numbered through the ranks in order.
struct BlockRows {
  std::vector<Index> start;          ///< for each row its first block, and then the number of blocks
  std::vector<Index> columns;        ///< ascending in each row; owned nodes come first, then ghost nodes
  std::vector<const float*> blocks;  ///< each stored by columns
  std::vector<long long> ghosts;     ///< their global numbers
};

class AlgebraicPreconditioner : public LinearOperator {
 public:
  /// Takes up the blocks' present values, and reuses what it can of the set-up before.
  virtual void update() = 0;
};

// These load their plug-in, and throw InputError for a parameter that Trilinos refuses.
std::unique_ptr<KrylovSolver> make_gmres(const VectorLayout& layout, const std::vector<ExpertParameter>& parameters);
std::unique_ptr<AlgebraicPreconditioner> make_ilu(const VectorLayout& layout, BlockRows rows);
std::unique_ptr<AlgebraicPreconditioner> make_muelu(const VectorLayout& layout, BlockRows rows,
                                                    const std::vector<ExpertParameter>& parameters);

}  // namespace fluctus

// What the plug-ins export. The caller owns the result.
extern "C" {
fluctus::KrylovSolver* fluctus_gmres(const fluctus::VectorLayout&, const std::vector<fluctus::ExpertParameter>&);
fluctus::AlgebraicPreconditioner* fluctus_ilu(const fluctus::VectorLayout&, fluctus::BlockRows&&);
fluctus::AlgebraicPreconditioner* fluctus_muelu(const fluctus::VectorLayout&, fluctus::BlockRows&&,
                                                const std::vector<fluctus::ExpertParameter>&);
}

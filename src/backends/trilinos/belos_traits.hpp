#pragma once

#include <BelosTpetraAdapter.hpp>

#include "basis_kernels.hpp"
#include "tpetra.hpp"

// Belos reaches Tpetra's vectors through these traits. Debian's Kokkos is serial and has no tuned matrix product, so
// the two that orthogonalisation spends its time in are replaced by threaded SIMD loops.
namespace fluctus::trilinos {

/// What the traits need of the solver that calls Belos.
struct Workspace {
  int threads = 1;
  std::vector<RCP<Vectors>> lent;  ///< kept from solve to solve, since the first touch of new memory is slow
};

inline thread_local Workspace* workspace = nullptr;

using Traits = Belos::MultiVecTraits<double, Vectors>;
using Dense = Teuchos::SerialDenseMatrix<int, double>;

inline Columns columns_of(const Vectors& vectors) {
  Columns columns(vectors.getNumVectors());
  for (std::size_t c = 0; c < columns.size(); ++c) columns[c] = column_of(vectors, c);
  return columns;
}

}  // namespace fluctus::trilinos

/// Vectors like X, with any values.
template <>
inline Teuchos::RCP<fluctus::trilinos::Vectors> fluctus::trilinos::Traits::Clone(const MV& X, const int numVecs) {
  std::vector<Teuchos::RCP<MV>>& lent = fluctus::trilinos::workspace->lent;
  for (const Teuchos::RCP<MV>& vectors : lent) {
    if (vectors.strong_count() == 1 && static_cast<int>(vectors->getNumVectors()) == numVecs) return vectors;
  }
  lent.push_back(Teuchos::rcp(new MV(X.getMap(), numVecs, false)));
  lent.back()->setCopyOrView(Teuchos::View);
  return lent.back();
}

/// C = alpha A^T B
template <>
inline void fluctus::trilinos::Traits::MvTransMv(const double alpha, const MV& A, const MV& B,
                                                 fluctus::trilinos::Dense& C) {
  using namespace fluctus::trilinos;
  const Columns columns = columns_of(A);
  std::vector<double> products(columns.size());
  for (int b = 0; b < C.numCols(); ++b) {
    dot_columns(columns, column_of(B, b), A.getLocalLength(), workspace->threads, products.data());
    for (double& product : products) product *= alpha;
    Teuchos::reduceAll(*A.getMap()->getComm(), Teuchos::REDUCE_SUM, C.numRows(), products.data(), C[b]);
  }
}

/// mv = alpha A B + beta mv
template <>
inline void fluctus::trilinos::Traits::MvTimesMatAddMv(double alpha, const MV& A, const fluctus::trilinos::Dense& B,
                                                       double beta, MV& mv) {
  using namespace fluctus::trilinos;
  const Columns columns = columns_of(A);
  for (int b = 0; b < B.numCols(); ++b) {
    std::vector<double> weights(B[b], B[b] + B.numRows());
    for (double& weight : weights) weight *= alpha;
    add_columns(columns, weights.data(), beta, A.getLocalLength(), workspace->threads, column_of(mv, b));
  }
}

#pragma once

#include <Teuchos_DefaultMpiComm.hpp>
#include <Teuchos_DefaultSerialComm.hpp>
#include <Tpetra_MultiVector.hpp>
#include <Tpetra_Operator.hpp>
#include <chrono>
#include <thread>

#include "backends/linear.hpp"

namespace fluctus::trilinos {

using Teuchos::RCP;
using Teuchos::rcp;
using Map = Tpetra::Map<int, long long>;
using Vectors = Tpetra::MultiVector<double, int, long long>;
using Operator = Tpetra::Operator<double, int, long long>;

inline constexpr Tpetra::global_size_t unknown_size = ~Tpetra::global_size_t{0};

/// Numbers the owned unknowns through the ranks in order. One process alone can do without MPI.
inline RCP<const Map> owned_map(const VectorLayout& layout, bool with_mpi) {
  RCP<const Teuchos::Comm<int>> ranks = rcp(new Teuchos::SerialComm<int>);
  if (with_mpi) ranks = Teuchos::MpiComm<int>(layout.distributed ? MPI_COMM_WORLD : MPI_COMM_SELF).duplicate();
  return rcp(new Map(unknown_size, static_cast<std::size_t>(layout.owned) * layout.width, 0, ranks));
}

inline double* column_of(const Vectors& vectors, std::size_t column) {
  const auto view = vectors.getLocalViewHost();
  const std::size_t stored = vectors.isConstantStride() ? column : Tpetra::getMultiVectorWhichVectors(vectors)[column];
  return view.data() + stored * view.stride(1);
}

/// The cause in one line. Trilinos puts it after the place in its source and the test that failed.
inline std::string cause_of(const std::exception& error) {
  std::string text = error.what();
  if (const std::size_t test = text.rfind("Throw test that evaluated to true"); test != std::string::npos) {
    text.erase(0, text.find('\n', test));
  }
  std::istringstream words(text);
  std::string cause;
  for (std::string word; cause.size() < 240 && words >> word;) cause += (cause.empty() ? "" : " ") + word;
  return cause;
}

/// Turns exceptions into LinearFailure, once it is sure that no rank is left waiting inside Trilinos.
class Guard {
 public:
  explicit Guard(const VectorLayout& layout) {
    if (layout.distributed) MPI_Comm_dup(MPI_COMM_WORLD, &ranks_);
  }
  ~Guard() {
    if (ranks_ != MPI_COMM_NULL) MPI_Comm_free(&ranks_);
  }
  Guard(const Guard&) = delete;
  Guard& operator=(const Guard&) = delete;

  template <class Work>
  void run(const std::string& package, const Work& work) const {
    std::string cause;
    try {
      work();
    } catch (const std::bad_alloc&) {
      if (ranks_ != MPI_COMM_NULL) throw;
      cause = package + " ran out of memory";
    } catch (const LinearFailure& failure) {
      cause = failure.what();
    } catch (const std::exception& error) {
      cause = package + " reports \"" + cause_of(error) + "\"";
    }
    if (any_failed(cause)) throw LinearFailure(cause.empty() ? package + " failed on another rank" : cause);
  }

 private:
  [[nodiscard]] bool any_failed(const std::string& cause) const {
    int failed = cause.empty() ? 0 : 1;
    if (ranks_ == MPI_COMM_NULL) return failed != 0;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallreduce(MPI_IN_PLACE, &failed, 1, MPI_INT, MPI_MAX, ranks_, &request);
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(60);
    for (int done = 0; !cause.empty() && done == 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE)) {
      if (std::chrono::steady_clock::now() > deadline) {
        // Unwinding would make collective calls that the others never meet. The launcher ends them.
        std::fprintf(stderr, "error: %s on one rank alone\ntry --solver multigrid\n", cause.c_str());
        std::_Exit(1);
      }
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    return failed != 0;
  }

  MPI_Comm ranks_ = MPI_COMM_NULL;
};

}  // namespace fluctus::trilinos

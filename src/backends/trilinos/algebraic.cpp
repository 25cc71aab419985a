// Ifpack2's header needs this one before it.
#include <Tpetra_CrsMatrix.hpp>
//
#include <Ifpack2_Parameters.hpp>
#include <Ifpack2_RILUK.hpp>
#include <MueLu_MasterList.hpp>
#include <MueLu_ParameterListInterpreter.hpp>
#include <Xpetra_CrsMatrixWrap.hpp>
#include <Xpetra_TpetraCrsMatrix.hpp>
#include <Xpetra_TpetraMultiVector.hpp>

#include "backends/mpi_start.hpp"
#include "parameters.hpp"
#include "tpetra.hpp"

namespace fluctus::trilinos {
namespace {

using Node = Map::node_type;
using Graph = Tpetra::CrsGraph<int, long long>;
using Matrix = Tpetra::CrsMatrix<double, int, long long>;

/// The owned unknowns in order, as RILUK needs them, and then the ghost nodes'.
RCP<const Map> column_map(const RCP<const Map>& owned, const BlockRows& rows, int width) {
  if (owned->getComm()->getSize() == 1) return owned;
  std::vector<long long> numbers(owned->getNodeNumElements());
  std::iota(numbers.begin(), numbers.end(), owned->getMinGlobalIndex());
  for (const long long node : rows.ghosts) {
    for (int k = 0; k < width; ++k) numbers.push_back(node * width + k);
  }
  return rcp(new Map(unknown_size, numbers.data(), static_cast<int>(numbers.size()), 0, owned->getComm()));
}

/// Calls visit(row, block, i, j) for entry (i, j) of each block, in the order of a matrix of single entries.
template <class Visit>
void for_each_entry(const BlockRows& rows, int width, const Visit& visit) {
  for (std::size_t node = 0; node + 1 < rows.start.size(); ++node) {
    for (int i = 0; i < width; ++i) {
      for (Index block = rows.start[node]; block < rows.start[node + 1]; ++block) {
        for (int j = 0; j < width; ++j) visit(node * width + i, block, i, j);
      }
    }
  }
}

RCP<Matrix> make_matrix(const RCP<const Map>& owned, const BlockRows& rows, int width) {
  const Graph::local_graph_type::row_map_type::non_const_type starts("starts", owned->getNodeNumElements() + 1);
  const Graph::local_graph_type::entries_type columns("columns", rows.columns.size() * width * width);
  std::size_t entry = 0;
  for_each_entry(rows, width, [&](std::size_t row, Index block, int /*i*/, int j) {
    columns(entry) = rows.columns[block] * width + j;
    starts(row + 1) = ++entry;
  });
  const auto graph = rcp(new Graph(owned, column_map(owned, rows, width), starts, columns));
  graph->expertStaticFillComplete(owned, owned);
  return rcp(new Matrix(graph));
}

/// A preconditioner on a Tpetra matrix whose graph is built once, at the first update.
class Assembled : public AlgebraicPreconditioner {
 public:
  Assembled(const VectorLayout& layout, BlockRows rows, std::string package, bool with_mpi)
      : rows_(std::move(rows)),
        width_(layout.width),
        package_(std::move(package)),
        guard_(layout),
        map_(owned_map(layout, with_mpi)),
        x_(map_, 1),
        y_(map_, 1) {}

  void update() final {
    guard_.run(package_, [&] {
      if (matrix_.is_null()) matrix_ = make_matrix(map_, rows_, width_);
      matrix_->resumeFill();
      double* value = matrix_->getLocalValuesView().data();
      for_each_entry(rows_, width_, [&](std::size_t /*row*/, Index block, int i, int j) {
        *value++ = rows_.blocks[block][j * width_ + i];
      });
      matrix_->fillComplete(map_, map_);
      set_up(matrix_);
    });
  }

  void apply(const double* x, double* y) final {
    std::copy_n(x, x_.getLocalLength(), column_of(x_, 0));
    solve(x_, y_);
    std::copy_n(column_of(y_, 0), y_.getLocalLength(), y);
  }

 protected:
  virtual void set_up(const RCP<Matrix>& matrix) = 0;
  virtual void solve(Vectors& b, Vectors& x) = 0;

  [[nodiscard]] const Map& map() const { return *map_; }

 private:
  BlockRows rows_;
  int width_;
  std::string package_;
  Guard guard_;
  RCP<const Map> map_;
  RCP<Matrix> matrix_;
  Vectors x_;
  Vectors y_;
};

/// ILU(0) of each rank's own rows and columns.
class Ilu final : public Assembled {
 public:
  Ilu(const VectorLayout& layout, BlockRows rows) : Assembled(layout, std::move(rows), "Ifpack2", layout.distributed) {}

 private:
  using Factors = Ifpack2::RILUK<Tpetra::RowMatrix<double, int, long long>>;

  void set_up(const RCP<Matrix>& matrix) override {
    if (factors_.is_null()) {
      factors_ = rcp(new Factors(matrix.getConst()));
      factors_->initialize();
    }
    factors_->compute();
  }
  void solve(Vectors& b, Vectors& x) override { factors_->apply(b, x); }

  RCP<Factors> factors_;
};

/// MueLu needs MPI even in one process.
void ensure_mpi() {
  int started = 0;
  MPI_Initialized(&started);
  if (started != 0) return;
  start_mpi();
  std::atexit([] {
    int ended = 0;
    MPI_Finalized(&ended);
    if (ended == 0) MPI_Finalize();
  });
}

/// MueLu passes its smoothers' tables on unchecked, and Ifpack2 skips the names that it does not know.
Teuchos::ParameterList known_to_muelu() {
  Teuchos::ParameterList smoother;
  Ifpack2::getValidParameters(smoother);
  for (const char* name : {"fact: iluk level-of-overlap", "fact: iluk overalloc",
                           "chebyshev: eigenvalue max iterations", "chebyshev: ratio eigenvalue",
                           "chebyshev: boost factor", "inner preconditioner name", "subdomain solver name"}) {
    if (!smoother.isParameter(name)) smoother.set(name, "");
  }
  const Teuchos::ParameterList inner = smoother;
  for (const char* name : {"inner preconditioner parameters", "subdomain solver parameters"}) smoother.set(name, inner);
  Teuchos::ParameterList known = *MueLu::MasterList::List();
  for (const char* name : {"smoother: params", "smoother: pre params", "smoother: post params", "coarse: params"})
    known.set(name, smoother);
  const Teuchos::ParameterList on_any_level = known;
  for (int level = 0; level < 20; ++level) known.set("level " + std::to_string(level), on_any_level);
  return known;
}

Teuchos::ParameterList muelu_parameters(int width, const std::vector<ExpertParameter>& given) {
  Teuchos::ParameterList list;
  list.set("verbosity", "none").set("number of equations", width).set("use kokkos refactor", false);
  // Smoothed aggregation and the default smoother both fail on a hyperbolic system.
  list.set("multigrid algorithm", "unsmoothed").set("smoother: type", "RILUK");
  list.set("coarse: max size", 50 * width).set("reuse: type", "RP");
  const Teuchos::ParameterList known = given.empty() ? Teuchos::ParameterList() : known_to_muelu();
  for (const ExpertParameter& parameter : given) set_parameter(list, parameter, known, "newton.muelu");
  if (list.get<int>("number of equations") != width) {
    throw InputError("newton.muelu: \"number of equations\" follows from flow.equations\nleave it out");
  }
  if (list.isParameter("max levels") && list.get<int>("max levels") < 1) {
    throw InputError("newton.muelu: \"max levels\" must be at least 1");
  }
  return list;
}

class AlgebraicMultigrid final : public Assembled {
 public:
  AlgebraicMultigrid(const VectorLayout& layout, BlockRows rows, const std::vector<ExpertParameter>& given)
      : Assembled(layout, std::move(rows), "MueLu", true) {
    Teuchos::ParameterList list = muelu_parameters(layout.width, given);
    try {
      factory_ = rcp(new Factory(list, map().getComm()));
    } catch (const std::exception& error) {
      throw InputError("newton.muelu: " + cause_of(error));
    }
  }

 private:
  using Factory = MueLu::ParameterListInterpreter<double, int, long long, Node>;
  using Manager = MueLu::HierarchyManager<double, int, long long, Node>;
  using XMatrix = Xpetra::Matrix<double, int, long long, Node>;
  using XCrsMatrix = Xpetra::CrsMatrix<double, int, long long, Node>;
  using XVectors = Xpetra::TpetraMultiVector<double, int, long long, Node>;

  // The aggregates and transfers of the first set-up are kept.
  void set_up(const RCP<Matrix>& matrix) override {
    if (!hierarchy_.is_null()) {
      hierarchy_->GetLevel(0)->Set("A", wrapped_);
      hierarchy_->SetupRe();
      return;
    }
    const RCP<XCrsMatrix> rows = rcp(new Xpetra::TpetraCrsMatrix<double, int, long long, Node>(matrix));
    wrapped_ = rcp(new Xpetra::CrsMatrixWrap<double, int, long long, Node>(rows));
    const auto hierarchy = factory_->CreateHierarchy();
    hierarchy->setlib(Xpetra::UseTpetra);
    hierarchy->GetLevel(0)->Set("A", wrapped_);
    factory_->SetupHierarchy(*hierarchy);
    hierarchy_ = hierarchy;
  }

  void solve(Vectors& b, Vectors& x) override {
    x.putScalar(0);
    XVectors solution(Teuchos::rcpFromRef(x));
    hierarchy_->Iterate(XVectors(Teuchos::rcpFromRef(b)), solution, 1, true);
  }

  RCP<Manager> factory_;
  RCP<XMatrix> wrapped_;
  RCP<MueLu::Hierarchy<double, int, long long, Node>> hierarchy_;
};

}  // namespace
}  // namespace fluctus::trilinos

fluctus::AlgebraicPreconditioner* fluctus_ilu(const fluctus::VectorLayout& layout, fluctus::BlockRows&& rows) {
  return new fluctus::trilinos::Ilu(layout, std::move(rows));
}

fluctus::AlgebraicPreconditioner* fluctus_muelu(const fluctus::VectorLayout& layout, fluctus::BlockRows&& rows,
                                                const std::vector<fluctus::ExpertParameter>& parameters) {
  fluctus::trilinos::ensure_mpi();
  return new fluctus::trilinos::AlgebraicMultigrid(layout, std::move(rows), parameters);
}

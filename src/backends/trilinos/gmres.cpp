// The traits must be specialised before the solver uses them.
#include "belos_traits.hpp"
//
#include <BelosBlockGmresSolMgr.hpp>

#include "parameters.hpp"

namespace fluctus::trilinos {
namespace {

using Manager = Belos::BlockGmresSolMgr<double, Vectors, Operator>;
using LinearProblem = Belos::LinearProblem<double, Vectors, Operator>;

constexpr const char* tolerance_name = "Convergence Tolerance";
constexpr const char* constant_name = "Orthogonalization Constant";

/// Lets Belos apply one of our operators. It only ever asks for y = A x.
class Applied final : public Operator {
 public:
  Applied(RCP<const Map> map, LinearOperator& inner) : map_(std::move(map)), inner_(inner) {}

  [[nodiscard]] RCP<const Map> getDomainMap() const override { return map_; }
  [[nodiscard]] RCP<const Map> getRangeMap() const override { return map_; }
  void apply(const Vectors& x, Vectors& y, Teuchos::ETransp /*mode*/, double /*alpha*/,
             double /*beta*/) const override {
    for (std::size_t c = 0; c < x.getNumVectors(); ++c) inner_.apply(column_of(x, c), column_of(y, c));
  }

 private:
  RCP<const Map> map_;
  LinearOperator& inner_;
};

/// Belos 13 crashes if it meets the constant of DGKS before it has made the orthogonaliser, so that comes second.
void configure(Manager& manager, const Teuchos::ParameterList& list) {
  const auto first = rcp(new Teuchos::ParameterList(list));
  const auto second = rcp(new Teuchos::ParameterList);
  second->setEntry(constant_name, list.getEntry(constant_name));
  first->remove(constant_name);
  manager.setParameters(first);
  manager.setParameters(second);
}

Teuchos::ParameterList belos_parameters(int basis, const std::vector<ExpertParameter>& given) {
  Teuchos::ParameterList list;
  // The flexible form is exact for a preconditioner that rounds to single precision.
  list.set("Flexible Gmres", true).set("Num Blocks", basis).set("Maximum Iterations", 80);
  // One pass of classical Gram-Schmidt, and a second only after heavy cancellation.
  list.set("Orthogonalization", "DGKS").set(constant_name, 1e-4);
  // Errors come back as exceptions; Belos need not print them too.
  list.set("Output Stream", RCP<std::ostream>(rcp(new Teuchos::oblackholestream)));
  if (given.empty()) return list;

  const RCP<const Teuchos::ParameterList> known = Manager().getValidParameters();
  for (const ExpertParameter& parameter : given) set_parameter(list, parameter, *known, "newton.belos");
  if (list.isParameter("Verbosity")) list.remove("Output Stream");
  for (const char* count : {"Num Blocks", "Maximum Iterations"}) {
    if (list.get<int>(count) < 1) throw InputError("newton.belos: \"" + std::string(count) + "\" must be at least 1");
  }
  if (list.get("Block Size", 1) != 1) throw InputError("newton.belos: \"Block Size\" must be 1, for one right side");
  try {
    Manager trial;
    configure(trial, list);
  } catch (const std::exception& error) {
    throw InputError("newton.belos: " + cause_of(error));
  }
  return list;
}

class Gmres final : public KrylovSolver {
 public:
  Gmres(const VectorLayout& layout, const std::vector<ExpertParameter>& given)
      : parameters_(belos_parameters(layout.basis, given)),
        workspace_{layout.threads, {}},
        guard_(layout),
        map_(owned_map(layout, layout.distributed)),
        x_(rcp(new Vectors(map_, 1))),
        b_(rcp(new Vectors(map_, 1))) {}

  LinearOutcome solve(LinearOperator& matrix, LinearOperator& preconditioner, const double* b, double* x,
                      double tolerance) override {
    workspace = &workspace_;
    std::copy_n(b, b_->getLocalLength(), column_of(*b_, 0));
    x_->putScalar(0);
    LinearOutcome outcome;
    guard_.run("Belos", [&] {
      const auto problem = rcp(new LinearProblem(rcp(new Applied(map_, matrix)), x_, b_));
      problem->setRightPrec(rcp(new Applied(map_, preconditioner)));
      problem->setProblem();
      Teuchos::ParameterList parameters = parameters_;
      if (!parameters.isParameter(tolerance_name)) parameters.set(tolerance_name, tolerance);
      Manager manager;
      manager.setProblem(problem);
      configure(manager, parameters);
      manager.solve();
      outcome = {manager.getNumIters(), manager.achievedTol()};
    });
    std::copy_n(column_of(*x_, 0), x_->getLocalLength(), x);
    return outcome;
  }

 private:
  Teuchos::ParameterList parameters_;
  Workspace workspace_;
  Guard guard_;
  RCP<const Map> map_;
  RCP<Vectors> x_;
  RCP<Vectors> b_;
};

}  // namespace
}  // namespace fluctus::trilinos

fluctus::KrylovSolver* fluctus_gmres(const fluctus::VectorLayout& layout,
                                     const std::vector<fluctus::ExpertParameter>& parameters) {
  return new fluctus::trilinos::Gmres(layout, parameters);
}

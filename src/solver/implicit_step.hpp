#pragma once

#include "solver/preconditioners.hpp"

namespace fluctus {

/// The equations of one backward Euler step in pseudo-time, V / dt (u - u0) + R(u) = 0, with R the finest level's true
/// residual. Rows are weighted, so that neither the smallest cells nor the largest drop out of a norm.
/// All calls are collective.
class ImplicitStep {
 public:
  explicit ImplicitStep(System& system);

  /// Takes u0 from the state last measured, and returns the norm of the equations there.
  double begin(double cfl);
  /// Solves the equations linearised about u0 for the change, by finite differences of R.
  LinearOutcome solve(KrylovSolver& krylov, LinearOperator& preconditioner, double tolerance);
  /// Moves the system to u0 plus a share of the change, cut back where density or pressure would change too much.
  void move(double share);
  /// The norm of the equations at the state last measured.
  [[nodiscard]] double norm();

 private:
  /// The root of the sum of value(k)^2 over all entries of a vector on all ranks.
  template <class Value>
  double norm_of(const Value& value);
  void multiply(const double* x, double* y);

  mg::Level& level_;
  Communicator& communicator_;
  mg::Vector u0_, r0_, change_, scratch_;
  mg::Vector weights_;  ///< of each entry's row
  mg::Vector inertia_;  ///< V / dt
  double size_ = 1;     ///< the norm of u0
  double entries_;      ///< on all ranks
  std::vector<double> partial_sums_;
};

}  // namespace fluctus

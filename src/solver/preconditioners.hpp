#pragma once

#include "backends/linear.hpp"
#include "solver/system.hpp"

namespace fluctus {

/// A rough inverse of V / dt + J, with J the finest level's first-order Jacobian. All calls are collective.
class StepPreconditioner : public LinearOperator {
 public:
  /// At the system's state, whose ghost values must be current.
  virtual void prepare(double cfl) = 0;
  /// Whether prepare() costs so much more than apply() that a slightly stale one is better kept.
  [[nodiscard]] virtual bool is_dear() const = 0;
};

VectorLayout layout_of(const System& system);

std::unique_ptr<StepPreconditioner> make_preconditioner(System& system, Preconditioner kind,
                                                        const std::vector<ExpertParameter>& muelu);

}  // namespace fluctus

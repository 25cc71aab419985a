#pragma once

#include "multigrid/level.hpp"

namespace fluctus::mg {

/// Residuals near a state whose own is known, at about half the cost. In single precision a small change of the state
/// would drown in round-off. So it is stretched to a size that shows, and the residual's change is shrunk again: the
/// error then falls with the change, and the cycles converge to the exact solution. All calls are collective.
class ResidualEstimate {
 public:
  ResidualEstimate(Level& level, Communicator& communicator);

  /// Takes the level's residual as exact for its state, which `state` holds too, with its ghosts, for as long as this
  /// is in use. Returns false if the equations have no estimate there.
  bool anchor(const Vector& state);
  /// Sets the level's residual. Its ghost values must be current.
  void update();

 private:
  [[nodiscard]] double largest_change();

  Level& level_;
  Communicator& communicator_;
  const double* state_ = nullptr;
  AlignedVector<float> residual_;
  double step_ = 0;
  std::vector<double> changes_;  ///< by thread
};

}  // namespace fluctus::mg

#pragma once

#include <memory>

#include "multigrid/level.hpp"

namespace fluctus::mg {

/// Takes one pseudo-time step on one level.
class Smoother {
 public:
  virtual ~Smoother() = default;
  /// Fixes the local time steps, and whatever else the steps take from the level's present state, until the next call.
  /// The ghost values must be current.
  virtual void prepare(double cfl) = 0;
  /// The level's residual is current before the step, and spent after it. `share` is 1, or less for a cautious step.
  virtual void step(double share) = 0;
};

/// A multistage scheme whose residual is preconditioned by sweeps on the first-order Jacobian. It has four stages
/// on the finest level and one on the others.
std::unique_ptr<Smoother> make_implicit_smoother(Level& level, bool finest);

/// Jameson's scheme of 4 or 5 stages, with convection and dissipation treated apart (Jameson 1995, eqs. 38 and 39).
std::unique_ptr<Smoother> make_explicit_smoother(Level& level, int stages, bool residual_smoothing);

/// The Courant number at which the explicit smoother works best.
double explicit_cfl(int stages, bool residual_smoothing);

}  // namespace fluctus::mg

#pragma once

#include <deque>

#include "multigrid/sweeps.hpp"
#include "multigrid/transfer.hpp"

namespace fluctus::mg {

/// A V-cycle for (V / dt + J) x = b, as a preconditioner. Each level has its own Jacobian, at the restricted state.
class LinearCycle {
 public:
  /// Levels are finest first.
  LinearCycle(std::deque<Level>& levels, Communicator& communicator);

  /// Takes the matrices from the finest level's state, whose ghost values must be current. The coarse levels' states
  /// are overwritten.
  void prepare(double cfl);
  /// One cycle from x = 0. Both hold the owned nodes.
  void solve(const double* b, double* x);

 private:
  struct Stage {
    explicit Stage(Level& of);
    /// r = right - A x
    void update_residual(const double* right);
    /// x += change
    void add(const Vector& change);

    Level& level;
    BlockMatrix matrix;
    Sweeps sweeps;
    Vector b, x, r;
  };

  std::deque<Stage> stages_;
  std::vector<Transfer> transfers_;
};

}  // namespace fluctus::mg

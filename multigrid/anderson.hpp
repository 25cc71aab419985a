#pragma once

#include "multigrid/level.hpp"

namespace fluctus::mg {

/// Anderson acceleration of an iteration x -> g(x): the next state is the combination of the last few results whose
/// changes g(x) - x cancel best. Differences are kept in single precision.
class Anderson {
 public:
  static constexpr int max_depth = 40;

  Anderson(Level& level, int depth, Communicator& communicator);

  void clear() { results_ = 0; }
  /// Call with g(x) in the level's state, which becomes the accelerated one. It overwrites x and the level's
  /// residual. Unless clear() is called, the next step must start from that state.
  void after_step(Vector& x);

 private:
  void record(double* x, int slot, int columns);
  void solve_weights(int slot, int columns);
  void combine(int columns);

  Level& level_;
  Communicator& communicator_;
  int depth_;
  int results_ = 0;
  /// Between steps, the column that is next in turn holds the last g(x) - x, and the last acceleration.
  std::vector<AlignedVector<float>> delta_f_, delta_g_;
  std::vector<double> gram_;                   ///< products of the columns of delta_f
  std::vector<std::vector<double>> products_;  ///< by thread: of each column with the newest, then with f
  std::vector<float> weights_;
  std::vector<float> per_scale_;  ///< for each entry of a piece, one over its unknown's scale
};

}  // namespace fluctus::mg

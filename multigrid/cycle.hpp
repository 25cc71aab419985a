#pragma once

#include <deque>
#include <functional>

#include "multigrid/smoother.hpp"
#include "multigrid/transfer.hpp"

namespace fluctus::mg {

struct CycleControl {
  double cfl = 1;
  double step_share = 1;  ///< of each smoothing step
  int visits = 2;         ///< to each coarser level: 1 is a V-cycle, 2 a W-cycle
  int more_visits = 0;    ///< to the first coarse level; enough of them give the two-level method
  int levels = 1;         ///< how many are used, counted from the finest
  double damping = 1;     ///< of coarse corrections
  int first_step_up = 0;  ///< this level and the coarser ones take a smoothing step after each correction too
  bool prepare = true;    ///< whether the smoothers take new time steps and Jacobians from the present state
};

/// The full approximation scheme (Jameson 1995, section 4.2).
class Cycle {
 public:
  using MakeSmoother = std::function<std::unique_ptr<Smoother>(Level& level, bool finest)>;

  /// Levels are finest first.
  Cycle(std::deque<Level>& levels, MakeSmoother make_smoother, Communicator& communicator);

  /// Frees their memory until the next cycle.
  void drop_smoothers() { smoothers_.clear(); }

  /// One cycle. The finest level's residual is current before it, and spent after it.
  void run(const CycleControl& control) { run_from(0, control); }

  /// Improves the finest level's state by solving each coarse level's own equations with a few cycles, coarsest first.
  void start_from_coarse_levels(CycleControl control, int cycles, double cfl_growth);

  /// One smoothing step on the finest level alone, for benchmarks.
  Smoother& finest_smoother() { return *smoothers_.front(); }
  /// Between level l and the next coarser one.
  [[nodiscard]] const Transfer& transfer(int l) const { return transfers_[l]; }

 private:
  void make_smoothers();
  void run_from(int top, const CycleControl& control);
  void visit(int l, const CycleControl& control);
  void smooth(int l, const CycleControl& control);
  void restrict_state(int l);
  void correct(int l, const CycleControl& control);

  std::deque<Level>& levels_;
  MakeSmoother make_smoother_;
  std::vector<std::unique_ptr<Smoother>> smoothers_;
  std::vector<Transfer> transfers_;
  std::vector<Vector> restricted_;  ///< each coarse level's state as it came from the finer one
  std::vector<bool> prepared_;
};

}  // namespace fluctus::mg

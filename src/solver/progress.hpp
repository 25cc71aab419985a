#pragma once

#include "base/stopwatch.hpp"
#include "solver/solver.hpp"
#include "solver/system.hpp"

namespace fluctus {

/// Keeps the record of one solve, and tells the observer.
class Progress {
 public:
  Progress(System& system, Observer& observer);

  /// Records a state that System::measure() described. The first is step 0; each later one counts as a cycle, a
  /// Newton step or a time step. Collective.
  void record(Step step, Phase phase);
  void note(const std::string& text) { observer_.note(text); }

  /// Whether the observer has asked to stop.
  [[nodiscard]] bool interrupted() const { return interrupted_; }
  [[nodiscard]] const Step& last() const { return result.history.back(); }

  Result result;

 private:
  System& system_;
  Observer& observer_;
  Stopwatch watch_;
  bool interrupted_ = false;
};

}  // namespace fluctus

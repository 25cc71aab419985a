#pragma once

#include <vector>

#include "studies/results/output_folder.hpp"
#include "studies/setup/setup.hpp"

namespace fluctus {

inline constexpr const char* checkpoint_name = "checkpoint.exo";

/// Takes the snapshots and writes the checkpoints of a run.
class Recorder : public Observer {
 public:
  /// `folder` is null on the ranks that do not write.
  Recorder(Setup& setup, const FlowSolver& solver, const OutputFolder* folder);

  bool step(const Step& step) override;
  void note(const std::string& text) override { setup_.note(text); }

  /// Whether the checkpoint in the folder is a state that this run has passed, and so may go when it ends.
  [[nodiscard]] bool passed_checkpoint() const;

  /// Hands over the snapshots that came before `last`, and then `last`.
  std::vector<Snapshot> finish(Snapshot last);

 private:
  [[nodiscard]] Snapshot take(const Step& step) const;
  void add_snapshot(const Step& step);
  bool checkpoint_is_due();
  void write_checkpoint(const Step& step);

  Setup& setup_;
  const FlowSolver& solver_;
  const OutputFolder* folder_;
  int interval_ = 0;
  double checkpoint_seconds_ = 0;
  std::size_t most_snapshots_;
  std::vector<Snapshot> snapshots_;
  Stopwatch since_checkpoint_;
  bool wrote_checkpoint_ = false;
};

}  // namespace fluctus

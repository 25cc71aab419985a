#include "studies/results/recorder.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "studies/results/results.hpp"
#include "studies/setup/ranks.hpp"
#include "studies/setup/units.hpp"

namespace fluctus {
namespace {

// Snapshots stay in memory until the run ends.
constexpr std::size_t snapshot_memory = std::size_t{2} << 30;
constexpr std::size_t snapshot_bytes_per_node = 8 * sizeof(double);

}  // namespace

Recorder::Recorder(Setup& setup, const FlowSolver& solver, const OutputFolder* folder)
    : setup_(setup),
      solver_(solver),
      folder_(folder),
      most_snapshots_(std::max<std::size_t>(
          2, snapshot_memory / snapshot_bytes_per_node /
                 (solver.levels().front() / (setup.is_sliced() ? setup.context().communicator.size() : 1)))) {
  const OutputSettings& output = setup.settings().output;
  if (output.directory.empty()) return;
  interval_ = output.snapshots;
  checkpoint_seconds_ = output.checkpoint_seconds;
}

bool Recorder::step(const Step& step) {
  if (interval_ > 0 && step.cycle % interval_ == 0) add_snapshot(step);
  if (checkpoint_seconds_ > 0 && step.cycle > 0 && checkpoint_is_due()) write_checkpoint(step);
  return setup_.step(step);
}

Snapshot Recorder::take(const Step& step) const {
  return snapshot_of(setup_, step, setup_.problem().flow.mach, to_case_units(solver_.fields(), setup_.settings()));
}

void Recorder::add_snapshot(const Step& step) {
  snapshots_.push_back(take(step));
  if (snapshots_.size() <= most_snapshots_) return;
  for (std::size_t i = 1; 2 * i < snapshots_.size(); ++i) snapshots_[i] = std::move(snapshots_[2 * i]);
  snapshots_.resize((snapshots_.size() + 1) / 2);
  interval_ *= 2;
  note(fmt::format("to stay within {} GB, snapshots are now kept every {} cycles", snapshot_memory >> 30, interval_));
}

bool Recorder::checkpoint_is_due() {
  double seconds = since_checkpoint_.seconds();
  broadcast(setup_.context().communicator, seconds);  // the ranks must agree
  return seconds >= checkpoint_seconds_;
}

void Recorder::write_checkpoint(const Step& step) {
  const Snapshot state = take(step);
  try {
    setup_.write_solution(folder_ != nullptr ? folder_->path(checkpoint_name) : "", {&state, 1});
    wrote_checkpoint_ = true;
  } catch (const std::exception& error) {
    note(fmt::format("the run goes on without this checkpoint: {}", error.what()));
  }
  setup_.drop_mesh_if_distributed();
  since_checkpoint_ = Stopwatch();
}

bool Recorder::passed_checkpoint() const {
  std::error_code missing;
  return wrote_checkpoint_ || equivalent(setup_.settings().restart, folder_->path(checkpoint_name), missing);
}

std::vector<Snapshot> Recorder::finish(Snapshot last) {
  std::erase_if(snapshots_, [&](const Snapshot& snapshot) { return snapshot.time >= last.time; });
  snapshots_.push_back(std::move(last));
  return std::move(snapshots_);
}

}  // namespace fluctus

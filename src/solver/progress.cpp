#include "solver/progress.hpp"

namespace fluctus {

Progress::Progress(System& system, Observer& observer) : system_(system), observer_(observer) {
  result.history.reserve(1024);
}

void Progress::record(Step step, Phase phase) {
  if (!result.history.empty()) ++(phase == Phase::newton ? result.newton_steps : result.cycles);
  // Decisions that rest on times must come out the same on all ranks.
  std::array<double, 2> times{watch_.seconds(), system_.residual_seconds()};
  system_.communicator().max(times.data(), times.size());
  step.cycle = result.cycles + result.newton_steps;
  step.phase = phase;
  step.seconds = times[0];
  step.work = times[0] / times[1];
  result.history.push_back(step);
  double stop = observer_.step(step) ? 0 : 1;
  system_.communicator().max(&stop, 1);
  interrupted_ = interrupted_ || stop > 0;
}

}  // namespace fluctus

#pragma once

#include <string>

#include "base/parallel/communicator.hpp"
#include "base/stopwatch.hpp"
#include "solver/solver.hpp"

namespace fluctus {

class Setup;

/// Follows a command. Each rank has its own; any of them can stop a solve.
class Listener : public Observer {
 public:
  /// On rank 0, once the mesh is loaded and every default is resolved.
  virtual void set_up(const Setup& /*setup*/) {}
  /// Before each solve. The label tells the solves of one command apart.
  virtual void begin(const std::string& /*label*/, const FlowSolver& /*solver*/) {}
  virtual void end(const Result& /*result*/) {}
  /// One line on how a long search is getting on.
  virtual void progress(const std::string& /*line*/) {}
  /// Much memory is free again. What becomes of it is for the owner of the process to say.
  virtual void solver_freed() {}
};

/// What a command runs in. Every rank calls the command; rank 0 alone reads and writes files.
struct Context {
  Communicator& communicator;
  Listener& listener;
  std::string title{};
  double seconds_before = 0;  ///< from the start of the process until this was made
  Stopwatch watch{};
};

/// Passes on only whether to stop, since the troubles of a trial are not the user's.
class Unheard final : public Observer {
 public:
  explicit Unheard(Observer& listener) : listener_(listener) {}
  bool step(const Step& step) override { return listener_.step(step); }
  bool goes_on() override { return listener_.goes_on(); }

 private:
  Observer& listener_;
};

}  // namespace fluctus

#pragma once

#include <chrono>
#include <string>

#include "parallel/communicator.hpp"
#include "solver/solver.hpp"

namespace fluctus {

class Setup;

/// Follows a command. Each rank has its own; any of them can stop a solve.
class Listener : public Observer {
 public:
  /// On rank 0, once the mesh is loaded and every default is resolved.
  virtual void set_up(const Setup& /*setup*/) {}
  /// Before each solve. The label tells the solves of one command apart.
  virtual void begin(const std::string& /*label*/, const Solver& /*solver*/) {}
  virtual void end(const Result& /*result*/) {}
};

class Stopwatch {
 public:
  explicit Stopwatch(double already = 0) : already_(already) {}
  [[nodiscard]] double seconds() const {
    return already_ + std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double already_;
};

/// What a command runs in. Every rank calls the command; rank 0 alone reads and writes files.
struct Context {
  Communicator& communicator;
  Listener& listener;
  std::string title{};
  Stopwatch total{};
};

}  // namespace fluctus

#pragma once

#include "machine.hpp"
#include "multigrid/cycle.hpp"
#include "numerics/discretised.hpp"
#include "solver/system.hpp"

namespace fluctus::bench {

enum class Cells : std::uint8_t { triangles, quads, hexes, tets };

/// A transonic airfoil in 2D and a bump in a stream in 3D, a few cycles into their solution, on one thread.
class Workload {
 public:
  /// The mesh has about this many nodes. The last workload made is kept, and any other is dropped.
  static Workload& get(Cells cells, int nodes, const std::string& scheme = "rd");

  Workload(Cells cells, int nodes, const std::string& scheme);

  [[nodiscard]] mg::Level& fine() { return system_.fine(); }
  [[nodiscard]] std::deque<mg::Level>& levels() { return system_.levels(); }
  [[nodiscard]] Communicator& communicator() { return alone_; }
  /// Brings back the state and its residual, so that every pass does the same work.
  void rewind();

  /// Of the finest level's interior scheme.
  [[nodiscard]] double scheme_bytes() const;

  static constexpr double cfl = 100;

 private:
  Mesh mesh_;
  Method method_;
  Communicator alone_;
  System system_;
  mg::Vector u_;
  mg::Vector r_;
};

}  // namespace fluctus::bench

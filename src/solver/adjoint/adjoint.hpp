#pragma once

#include <deque>

#include "backends/linear.hpp"
#include "multigrid/cycle.hpp"
#include "solver/adjoint/transposed_equations.hpp"
#include "solver/solver.hpp"

namespace fluctus {

/// The derivatives of one output at this rank's owned nodes, with the state following.
struct Sensitivity {
  mg::Vector adjoint;  ///< psi, for which J + psi . R is stationary in the state
  /// For each node, the derivatives by its distance from the wall and by its coordinates.
  std::vector<double> by_node;
  double by_lift = 0;  ///< what the vortex adds to the weight of the pressure's lift
  Point by_centre{};   ///< by the vortex's place
  double by_alpha = 0;
  double by_mach = 0;
  double residual_drop = 1;
  int iterations = 0;
  Status status = Status::stalled;

  static constexpr int node_width = 4;
};

/// Solves adjoint equations about the system's present state. Their residual is exact: a pass backwards through the
/// kernels, on traced numbers. GMRES finds each correction, with the transposed multigrid cycle as its preconditioner.
/// All calls are collective.
class Adjoint {
 public:
  /// The system has kept its cells. `control` is that of an implicit cycle which converges.
  Adjoint(System& system, const mg::CycleControl& control);

  /// Of the output that the weights make of the forces. `start` may be empty.
  Sensitivity solve(const Forces& weights, double tolerance, mg::Vector start, Observer& observer);

 private:
  /// The derivative of the output alone by the state.
  mg::Vector source(const Forces& weights, double lift);
  /// Updates the derivatives by the mesh, and returns the adjoint's residual.
  mg::Vector pull_back(const Forces& weights, Sensitivity& found);
  void gather_ghosts(Shadows& shadows, mg::Vector& by_state) const;
  /// Adds to the adjoint what cuts this residual by the factor; returns what GMRES has reached.
  double correct(const mg::Vector& residual, double factor, Sensitivity& found, Observer& observer);
  void add_free_stream(const Forces& weights, Sensitivity& found);
  [[nodiscard]] double norm_of(const mg::Vector& residual) const;

  System& system_;
  mg::Level& flow_;
  mg::CycleControl control_;
  std::deque<TransposedEquations> equations_;
  std::deque<mg::Level> levels_;
  std::optional<mg::Cycle> cycle_;
  std::unique_ptr<KrylovSolver> krylov_;
  mg::Vector weights_;  ///< of each equation in a norm
};

}  // namespace fluctus

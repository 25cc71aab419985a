#pragma once

#include "studies/setup/setup.hpp"

namespace fluctus {

/// One flight condition of a design, with its last converged flow and adjoints, from which the next start.
struct Flight {
  double mach = 0;
  double alpha = 0;
  std::optional<double> cl{};
  double weight = 1;
  double lift_slope = 0;  ///< per degree; 0 before the first solve
  int first_cycles = 0;   ///< about what one cold solve took
  bool needs_newton = false;
  std::vector<Field> fields{};
  std::vector<AdjointRequest> adjoints{};
};

/// Throws InputError for lists of different lengths.
std::vector<Flight> flights_of(const Settings& settings);

struct Flown {
  Status status = Status::converged;
  std::string trouble{};
  Forces forces{};  ///< where a lift is the target, carried to it along the derivatives
  double alpha = 0;
  std::vector<Gradient> gradients{};  ///< as the flight's adjoints; all but the lift's own hold a target lift
};

/// Collective. Solves a flight on the mesh of rank 0, starting at this angle. Only a success changes the flight.
Flown fly(Setup& setup, const Mesh& mesh, double alpha, Flight& flight);

/// Collective. A solver for a flight, which starts from its last flow.
std::unique_ptr<FlowSolver> solver_for(Setup& setup, const Mesh& mesh, const Method& method, const Flight& flight,
                                       double alpha);

}  // namespace fluctus

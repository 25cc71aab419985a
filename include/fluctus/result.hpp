#pragma once

#include <cstdint>
#include <string>
#include <vector>
#include "fluctus/mesh.hpp"

namespace fluctus {

/// Lift, drag and pitching moment coefficients. CM is positive nose-up.
struct Forces {
  double cl = 0;
  double cd = 0;
  double cm = 0;
};

enum class Phase : std::uint8_t { multigrid, newton, time };

/// The state after one multigrid cycle, Newton step or time step. Step 0 is the state before the first.
struct Step {
  int cycle = 0;  ///< counts the steps of all phases
  Phase phase = Phase::multigrid;
  double seconds = 0;
  double work = 0;  ///< the time spent, in fine-level residual evaluations
  double residual_drop = 1;
  Forces forces;
  std::int64_t supersonic_points = 0;
  double alpha = 0;  ///< the angle of attack in force, in degrees
  double time = 0;   ///< physical time, in a time-accurate run
};

enum class Status : std::uint8_t { converged, cycle_limit, stalled, interrupted, diverged };

/// One value for each node, in the mesh's numbering.
struct Field {
  std::string name;
  std::vector<double> values;
};

/// The mass that leaves through one inlet or outlet in unit time; negative where it enters.
struct MassFlow {
  std::string boundary;
  double outflow = 0;
};

/// The part of the forces that acts on one wall.
struct WallForces {
  std::string boundary;
  Forces forces;
};

/// The flow through one inlet or outlet, in the case's units. The pressure is averaged by area and the rest by mass.
struct MeanFlow {
  std::string boundary;
  double total_pressure = 0;
  double total_temperature = 0;
  double pressure = 0;
  double mach = 0;
  double angle = 0;  ///< of the mean velocity, in degrees, measured as the angle of attack is
};

/// Where the flow leaves a wall of a 2D mesh, or comes back to it.
struct SeparationPoint {
  std::string boundary;
  double x = 0;
  double y = 0;
  bool reattaches = false;
};

/// The figures of a viscous flow.
struct Friction {
  double reynolds = 0;  ///< 0 for inviscid flow
  double cd_pressure = 0;
  double cd_friction = 0;
  double y_plus_max = 0;
  std::vector<SeparationPoint> separation{};
};

struct Result {
  Status status = Status::cycle_limit;
  /// Why a run that did not converge stopped, and where the trouble sits.
  std::string message;
  int cycles = 0;  ///< multigrid cycles, or time steps
  int newton_steps = 0;
  int krylov_iterations = 0;
  double residual_drop = 1;
  double mach = 0;
  double alpha = 0;
  double time = 0;
  Forces forces;
  std::vector<MassFlow> mass_flows;
  std::vector<std::int64_t> levels;  ///< node counts, finest first
  int threads = 1;
  int ranks = 1;
  double solve_seconds = 0;
  std::vector<Step> history;
  std::vector<Field> fields;  ///< named as in solution.exo
  std::vector<WallForces> wall_forces{};
  std::vector<MeanFlow> mean_flows{};
  Friction friction{};
  /// Reasons to doubt that this is the flow that was meant, even if it has converged.
  std::vector<std::string> warnings{};

  [[nodiscard]] bool converged() const { return status == Status::converged; }
};

/// The derivatives of CL, CD or CM, with the flow following. Where a lift was the target, the angle follows too, in all
/// but `alpha`.
struct Gradient {
  std::string of;    ///< "cl", "cd" or "cm"
  double alpha = 0;  ///< per degree
  double mach = 0;   ///< at the same Reynolds number
  double cl = 0;     ///< by the target, if there was one
  /// By each node's coordinates, with all other nodes held. A periodic pair moves together, and counts in its sum.
  std::vector<Point> points{};
  Status status = Status::stalled;  ///< of the adjoint
  double residual_drop = 1;
  int iterations = 0;
  double seconds = 0;

  [[nodiscard]] bool converged() const { return status == Status::converged; }
};

}  // namespace fluctus

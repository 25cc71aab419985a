#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "case/expert_parameter.hpp"

// How a problem is solved. Comments give the keys of the case file; an enumerator's text has '-' for '_'.
// An empty optional leaves the choice to the scheme or the solver.
namespace fluctus {

enum class LimitIn : std::uint8_t { flow, angle, conservative };
enum class Construction : std::uint8_t { psi, pivot };
enum class Theta : std::uint8_t { smooth, one, below, above };
enum class WallFlux : std::uint8_t { reacting, pressure };
enum class Tau : std::uint8_t { matrix, scalar };
enum class Limiter : std::uint8_t { minmod, van_leer, superbee, alpha_mean, alpha_bee, q, soft };
enum class Splitting : std::uint8_t { scalar, roe, cusp };
enum class Switch : std::uint8_t { pressure, node, edge };

struct SchemeOptions {
  std::string name = "rd";                        ///< scheme.name
  std::optional<double> background;               ///< scheme.background, at least 0
  std::optional<bool> low_speed;                  ///< scheme.low_speed
  std::optional<WallFlux> wall;                   ///< scheme.wall
  std::optional<bool> linearise;                  ///< scheme.linearise
  std::optional<double> floor;                    ///< scheme.floor, above 0
  std::optional<Tau> tau;                         ///< scheme.tau
  LimitIn limit_in = LimitIn::flow;               ///< scheme.limit_in
  double limit_angle = 45;                        ///< scheme.limit_angle, in degrees
  Construction construction = Construction::psi;  ///< scheme.construction
  Theta theta = Theta::smooth;                    ///< scheme.theta
  double theta_line = 0.5;                        ///< scheme.theta_line: the y that `below` and `above` refer to
  std::optional<Limiter> limiter;                 ///< scheme.limiter
  std::optional<double> limiter_parameter;        ///< scheme.limiter_parameter: alpha or q, at least 1
  std::optional<double> threshold;                ///< scheme.threshold
  std::optional<Splitting> splitting;             ///< scheme.splitting
  std::optional<Switch> jst_switch;               ///< scheme.switch
};

enum class SmootherKind : std::uint8_t { implicit, explicit_ };
enum class CycleKind : std::uint8_t { w, v };
enum class StepUp : std::uint8_t { none, coarse, all };
enum class CoarseDiffusion : std::uint8_t { roe, scalar };

struct MultigridOptions {
  SmootherKind smoother = SmootherKind::implicit;  ///< multigrid.smoother
  CycleKind cycle = CycleKind::w;                  ///< multigrid.cycle
  std::optional<StepUp> step_up;                   ///< multigrid.step_up
  std::optional<int> levels;                       ///< multigrid.levels, at least 1
  int stages = 5;                                  ///< multigrid.stages of the explicit smoother: 4 or 5
  std::optional<double> cfl;                       ///< multigrid.cfl, above 0
  bool residual_smoothing = true;                  ///< multigrid.residual_smoothing
  std::optional<CoarseDiffusion> diffusion;        ///< multigrid.diffusion
  std::optional<int> acceleration;                 ///< multigrid.acceleration: Anderson's depth, 0 (off) to 40
  bool coarse_start = true;                        ///< multigrid.coarse_start
};

enum class Preconditioner : std::uint8_t { muelu, ilu, multigrid };

struct NewtonOptions {
  std::optional<Preconditioner> preconditioner;  ///< newton.preconditioner
  int max_steps = 200;                           ///< newton.max_steps
  std::vector<ExpertParameter> belos;            ///< the table newton.belos
  std::vector<ExpertParameter> muelu;            ///< the table newton.muelu
};

enum class SolverMethod : std::uint8_t { auto_, multigrid, newton };

struct Method {
  SchemeOptions scheme;
  MultigridOptions multigrid;
  NewtonOptions newton;
  SolverMethod solver = SolverMethod::auto_;  ///< solver.method
  double tolerance = 1e-8;                    ///< solver.tolerance
  std::optional<int> max_cycles;              ///< solver.max_cycles
  std::optional<int> threads;                 ///< solver.threads
  std::optional<double> memory;               ///< solver.memory, in GB
  std::optional<double> target_cl;            ///< flow.target_cl
  std::optional<int> change_after;            ///< flow.change_after: the cycle after which the angle changes
  double change_alpha = 0;                    ///< flow.change_alpha: the angle from then on
  std::optional<double> end_time;             ///< time.end: makes the run time-accurate
  double time_cfl = 1.0 / 3;                  ///< time.cfl
  bool keeps_cells = false;                   ///< as gradients need; no key sets it
};

}  // namespace fluctus

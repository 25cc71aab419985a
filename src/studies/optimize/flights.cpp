#include "studies/optimize/flights.hpp"

#include "studies/gradients.hpp"

namespace fluctus {
namespace {

/// The search needs less than the last solve does: these leave errors of about 0.01 counts and 0.1% of a gradient.
constexpr double looser = 100;
constexpr double adjoint_tolerance = 3e-4;
/// A lift this near to its target is carried there along the derivatives, which is right to second order.
constexpr double near_lift = 2e-3;
constexpr int most_angles = 6;
/// A design whose flow takes more is not worth having.
constexpr int most_design_cycles = 60;

}  // namespace

std::vector<Flight> flights_of(const Settings& settings) {
  const DesignOptions& design = settings.design;
  if (!design.alpha.empty() && (!design.cl.empty() || settings.method.target_cl))
    throw InputError("a lift to reach sets the angle\ngive design.alpha or a lift, not both");
  const std::size_t count = std::max({design.mach.size(), design.alpha.size(), design.cl.size(), std::size_t{1}});
  const auto entry = [&](const char* key, const std::vector<double>& list, std::size_t k) -> std::optional<double> {
    if (list.size() > 1 && list.size() != count)
      throw InputError(
          fmt::format("design.{} has {} entries, but there are {} flight conditions", key, list.size(), count));
    return list.empty() ? std::nullopt : std::optional(list[std::min(k, list.size() - 1)]);
  };
  std::vector<Flight> flights;
  double weights = 0;
  for (std::size_t k = 0; k < count; ++k) {
    flights.push_back({entry("mach", design.mach, k).value_or(settings.mach.value_or(0)),
                       entry("alpha", design.alpha, k).value_or(settings.flow.alpha),
                       design.cl.empty() ? settings.method.target_cl : entry("cl", design.cl, k),
                       entry("weights", design.weights, k).value_or(1)});
    weights += flights.back().weight;
  }
  for (Flight& flight : flights) flight.weight /= weights;
  return flights;
}

std::unique_ptr<FlowSolver> solver_for(Setup& setup, const Mesh& mesh, const Method& method, const Flight& flight,
                                       double alpha) {
  Problem problem = setup.problem();
  problem.flow.mach = flight.mach;
  problem.flow.alpha = alpha;
  auto solver = std::make_unique<FlowSolver>(mesh, problem, method, setup.context().communicator);
  if (flight.lift_slope != 0) {
    solver->restart(flight.fields);
  } else if (!setup.settings().restart.empty()) {
    setup.restart(*solver, method);
  }
  return solver;
}

Flown fly(Setup& setup, const Mesh& mesh, double alpha, Flight& flight) {
  const bool is_first = flight.lift_slope == 0;
  Method method = setup.settings().method;
  method.tolerance = std::min(looser * method.tolerance, std::max(method.tolerance, 1e-5));
  method.target_cl = is_first ? flight.cl : std::nullopt;
  if (!is_first && !method.max_cycles && method.multigrid.smoother == SmootherKind::implicit &&
      !method.multigrid.levels) {
    method.max_cycles = std::max(most_design_cycles, 2 * flight.first_cycles);
    if (!flight.needs_newton) method.solver = SolverMethod::multigrid;
  }
  const std::unique_ptr<FlowSolver> solver = solver_for(setup, mesh, method, flight, alpha);
  Unheard observer(setup);
  Result result = solver->solve(observer);
  const auto miss = [&] { return flight.cl ? result.forces.cl - *flight.cl : 0; };
  double slope = flight.lift_slope;
  for (int angles = 1; result.converged() && std::abs(miss()) > near_lift; ++angles) {
    if (angles == most_angles) return {Status::stalled, "no angle gives the lift"};
    const double before = miss();
    const double turn = -std::clamp(before / slope, -1.0, 1.0);
    solver->set_free_stream(flight.mach, result.alpha + turn);
    result = solver->solve(observer);
    slope = std::clamp((miss() - before) / turn, slope / 3, slope * 3);
  }
  if (!result.converged()) return {result.status, result.message};

  std::vector<AdjointRequest> adjoints = flight.adjoints;
  Flown flown{
      Status::converged, "", result.forces, result.alpha,
      solver->gradients(mesh, adjoints, setup.settings().gradient.tolerance.value_or(adjoint_tolerance), observer)};
  for (const Gradient& gradient : flown.gradients) {
    // A rough gradient still points downhill.
    if (gradient.status == Status::interrupted || !(gradient.residual_drop < 30 * adjoint_tolerance))
      return {gradient.status, fmt::format("the adjoint of {} has not converged", gradient.of)};
  }
  if (is_first) {
    flight.first_cycles = flight.cl ? result.cycles / 2 : result.cycles;
    flight.needs_newton = result.newton_steps > 0;
  }
  flight.fields = std::move(result.fields);
  flight.adjoints = std::move(adjoints);
  flight.lift_slope = flight.cl ? flown.gradients.front().alpha : 1;
  if (!flight.cl) return flown;
  const double turn = -miss() / flight.lift_slope;
  flown.alpha += turn;
  flown.forces.cl = *flight.cl;
  for (Gradient& gradient : std::span(flown.gradients).subspan(1)) {
    (gradient.of == "cd" ? flown.forces.cd : flown.forces.cm) += turn * gradient.alpha;
    hold_lift(gradient, flown.gradients.front());
  }
  return flown;
}

}  // namespace fluctus

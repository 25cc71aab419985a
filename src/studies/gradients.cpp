#include "studies/gradients.hpp"

#include "studies/design/body.hpp"
#include "studies/setup/ranks.hpp"

namespace fluctus {

void check_for_gradients(const Setup& setup) {
  const Settings& settings = setup.settings();
  if (!settings.is_gas() || settings.method.end_time) throw InputError("a gradient needs the steady flow of a gas");
  if (walls_with_forces(setup.problem()).empty())
    throw InputError(
        "a gradient needs forces, and no wall counts in them\ngive a boundary the type wall with --bc NAME=wall");
}

void prepare_for_gradients(Setup& setup) {
  check_for_gradients(setup);
  setup.settings().method.keeps_cells = true;
}

void hold_lift(Gradient& gradient, const Gradient& lift) {
  gradient.cl = gradient.alpha / lift.alpha;
  gradient.mach -= gradient.cl * lift.mach;
  for (std::size_t k = 0; k < gradient.points.size(); ++k) gradient.points[k] -= gradient.cl * lift.points[k];
  gradient.status = std::max(gradient.status, lift.status);
}

std::vector<Gradient> gradients_of(Setup& setup, FlowSolver& solver, std::vector<std::string> names) {
  const Settings& settings = setup.settings();
  if (names.empty()) names = {"cl", "cd", "cm"};
  std::vector<AdjointRequest> requests;
  if (settings.method.target_cl) requests.push_back(request_for("cl"));
  for (const std::string& name : names) {
    if (std::ranges::count(requests, name, &AdjointRequest::name) == 0) requests.push_back(request_for(name));
  }
  const Mesh none;
  const Mesh* mesh = &none;
  on_root(setup.context().communicator, [&] { mesh = &setup.mesh(); });
  const double tolerance = settings.gradient.tolerance.value_or(settings.method.tolerance < 1e-9 ? 1e-7 : 1e-5);
  std::vector<Gradient> gradients = solver.gradients(*mesh, requests, tolerance, setup);
  if (!settings.method.target_cl) return gradients;
  const Gradient lift = gradients.front();
  for (Gradient& gradient : gradients) hold_lift(gradient, lift);
  if (std::ranges::count(names, "cl") == 0 && gradients.size() > 1) gradients.erase(gradients.begin());
  return gradients;
}

}  // namespace fluctus

#include "solver/adjoint/adjoint.hpp"

#include "mesh/levels/dual.hpp"
#include "solver/preconditioners.hpp"

namespace fluctus {
namespace {

/// GMRES starts anew after so many iterations. More take memory, and fewer may stall.
constexpr std::int64_t basis_size = 30;
constexpr int most_iterations = 600;
/// The matrix comes from differences, whose errors allow no more from one correction.
constexpr double deepest_correction = 2e-6;
/// Of the central differences by the Mach number, relative to it, and by the angle in degrees.
constexpr double mach_step = 1e-5;
constexpr double alpha_step = 1e-3;

}  // namespace

Adjoint::Adjoint(System& system, const mg::CycleControl& control)
    : system_(system),
      flow_(system.fine()),
      control_(control),
      krylov_(make_gmres(layout_of(system), {{{"Num Blocks"}, basis_size}, {{"Maximum Iterations"}, basis_size}})),
      weights_(flow_.make_vector()) {
  flow_.update_residual();
  const mg::Vector lift_by_state = system.problem().flow.vortex ? source({}, 1) : mg::Vector();
  for (int l = 0; l < control.levels; ++l) {
    mg::Level& level = system.levels()[l];
    if (l > 0) {
      mg::Transfer(system.levels()[l - 1], level, system.communicator()).average(system.levels()[l - 1].u, level.u);
      level.exchange(level.u);
    }
    levels_.emplace_back(level.grid, equations_.emplace_back(system, l, lift_by_state), level.halo, level.parent);
  }
  levels_.front().forcing = flow_.make_vector();
  cycle_.emplace(levels_, mg::make_implicit_smoother, system.communicator());
  control_.prepare = false;
  for (std::size_t k = 0; k < weights_.size(); ++k)
    weights_[k] = flow_.equations.change_scale(static_cast<int>(k % flow_.width));
}

void Adjoint::gather_ghosts(Shadows& shadows, mg::Vector& by_state) const {
  double* shadow = &shadows[flow_.u[0]];
  if (flow_.halo != nullptr) flow_.halo->accumulate(shadow, flow_.width);
  by_state.assign(shadow, shadow + flow_.u.size());
  system_.equations().project(by_state.data(), flow_.width);
}

mg::Vector Adjoint::source(const Forces& weights, double lift) {
  Shadows shadows(flow_.grid.dimension, count_of(flow_.grid.ranges));
  shadows.watch(flow_.u);
  Pullback back{shadows, weights, lift};
  system_.equations().pull_back(flow_.u.data(), nullptr, back);
  mg::Vector by_state;
  gather_ghosts(shadows, by_state);
  return by_state;
}

mg::Vector Adjoint::pull_back(const Forces& weights, Sensitivity& found) {
  const mg::Grid& grid = flow_.grid;
  const Domain& domain = system_.domain();
  Shadows shadows(grid.dimension, count_of(grid.ranges));
  const double* by_points = shadows.watch(grid.points);
  shadows.watch(grid.edges);
  shadows.watch(grid.volumes);
  shadows.watch(grid.facets);
  const double* by_distances = shadows.watch(domain.wall_distances);
  shadows.watch(flow_.u);
  std::copy_n(found.adjoint.begin(), static_cast<std::size_t>(grid.owned()) * flow_.width, shadows.watch(flow_.r));
  std::ranges::fill(flow_.r, 0);
  Pullback back{shadows, weights};
  system_.equations().pull_back(flow_.u.data(), flow_.r.data(), back);
  mg::Vector by_state;
  gather_ghosts(shadows, by_state);
  system_.equations().pull_back_constraints(flow_.u.data(), flow_.r.data(), shadows);
  pull_back_dual(domain, shadows);

  found.by_node.clear();
  for (std::size_t i = 0; i < grid.points.size(); ++i) {
    found.by_node.push_back(by_distances != nullptr ? by_distances[i] : 0);
    found.by_node.insert(found.by_node.end(), by_points + 3 * i, by_points + 3 * i + 3);
  }
  if (flow_.halo != nullptr) flow_.halo->accumulate(found.by_node.data(), Sensitivity::node_width);
  found.by_lift = back.lift;
  found.by_centre = back.centre;
  system_.communicator().sum(found.by_centre.data(), found.by_centre.size());
  return by_state;
}

double Adjoint::norm_of(const mg::Vector& residual) const {
  double sum = 0;
  for (std::size_t k = 0; k < static_cast<std::size_t>(flow_.grid.owned()) * flow_.width; ++k)
    sum += square(weights_[k] * residual[k]);
  system_.communicator().sum(&sum, 1);
  return std::sqrt(sum);
}

double Adjoint::correct(const mg::Vector& residual, double factor, Sensitivity& found, Observer& observer) {
  mg::Level& level = levels_.front();
  const double* w = weights_.data();
  OperatorOf matrix([&](const double* x, double* y) {
    level.for_each_entry([x, u = level.u.data()](std::size_t k) { u[k] = x[k]; });
    level.exchange(level.u);
    level.equations.residual(level.u.data(), level.r.data());
    level.for_each_entry([=, r = level.r.data()](std::size_t k) { y[k] = w[k] * r[k]; });
  });
  OperatorOf preconditioner([&](const double* b, double* x) {
    level.for_each_entry([=, u = level.u.data(), r = level.r.data(), g = level.forcing.data()](std::size_t k) {
      u[k] = 0;
      r[k] = g[k] = -b[k] / w[k];
    });
    double stop = found.status == Status::interrupted || !observer.goes_on() ? 1 : 0;
    system_.communicator().max(&stop, 1);
    if (stop > 0) found.status = Status::interrupted;
    if (stop == 0) cycle_->run(control_);
    const double* result = stop == 0 ? level.u.data() : b;
    level.for_each_entry([=](std::size_t k) { x[k] = result[k]; });
  });
  mg::Vector left = level.make_vector();
  mg::Vector change = left;
  level.for_each_entry([&](std::size_t k) { left[k] = -w[k] * residual[k]; });
  double reached = 1;
  while (reached > factor && found.iterations < most_iterations) {
    const LinearOutcome outcome = krylov_->solve(matrix, preconditioner, left.data(), change.data(), factor / reached);
    found.iterations += outcome.iterations;
    if (found.status == Status::interrupted || !(outcome.reduction < 1)) break;
    reached *= outcome.reduction;
    level.for_each_entry([&](std::size_t k) { found.adjoint[k] += change[k]; });
    if (reached <= factor || outcome.reduction > 0.9) break;
    matrix.apply(change.data(), change.data());
    level.for_each_entry([&](std::size_t k) { left[k] -= change[k]; });
  }
  return reached;
}

// The free stream is in every constant of the gas and in users' formulas. The residual is smooth in these two
// numbers, so central differences of it are right to nine digits.
void Adjoint::add_free_stream(const Forces& weights, Sensitivity& found) {
  const Flow flow = system_.problem().flow;
  const auto lagrangian = [&](double mach, double alpha) {
    system_.shift_free_stream(mach, alpha);
    flow_.update_residual();
    const Forces forces = system_.equations().forces();
    double sum = weights.cl * forces.cl + weights.cd * forces.cd + weights.cm * forces.cm;
    for (std::size_t k = 0; k < static_cast<std::size_t>(flow_.grid.owned()) * flow_.width; ++k)
      sum += found.adjoint[k] * flow_.r[k];
    system_.communicator().sum(&sum, 1);
    return sum;
  };
  const double step = mach_step * flow.mach;
  const double faster = lagrangian(flow.mach + step, flow.alpha);
  found.by_mach = (faster - lagrangian(flow.mach - step, flow.alpha)) / (2 * step);
  const double steeper = lagrangian(flow.mach, flow.alpha + alpha_step);
  found.by_alpha = (steeper - lagrangian(flow.mach, flow.alpha - alpha_step)) / (2 * alpha_step);
  system_.shift_free_stream(flow.mach, flow.alpha);
  flow_.update_residual();
}

Sensitivity Adjoint::solve(const Forces& weights, double tolerance, mg::Vector start, Observer& observer) {
  Sensitivity found{std::move(start), {}};
  mg::Vector residual = source(weights, 0);
  const double reference = norm_of(residual) + tiny;
  if (!found.adjoint.empty()) {
    mg::Level& level = levels_.front();
    system_.equations().project(found.adjoint.data(), level.width);
    level.exchange(found.adjoint);
    level.equations.residual(found.adjoint.data(), level.r.data());
    level.for_each_entry([&](std::size_t k) { residual[k] += level.r[k]; });
  }
  found.adjoint.resize(residual.size());
  found.residual_drop = norm_of(residual) / reference;
  for (double before = HUGE_VAL; found.status == Status::stalled;) {
    if (found.residual_drop > tolerance)
      correct(residual, std::max(0.7 * tolerance / found.residual_drop, deepest_correction), found, observer);
    residual = pull_back(weights, found);
    found.residual_drop = norm_of(residual) / reference;
    if (found.residual_drop <= tolerance) found.status = Status::converged;
    if (found.status == Status::stalled && found.iterations >= most_iterations) found.status = Status::cycle_limit;
    if (!(found.residual_drop < 0.7 * before)) break;
    before = found.residual_drop;
  }
  add_free_stream(weights, found);
  return found;
}

}  // namespace fluctus

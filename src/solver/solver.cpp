#include "solver/solver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "base/spare_threads.hpp"
#include "fluctus/error.hpp"
#include "mesh/cell_shape.hpp"
#include "schemes/instances/registry.hpp"
#include "solver/adjoint/walls.hpp"
#include "solver/fields.hpp"
#include "solver/fixed_lift.hpp"
#include "solver/time_stepping.hpp"

namespace fluctus {

namespace {

void check_target_lift(std::optional<double> cl, const Problem& problem, const Method& method) {
  if (cl && (!is_gas(problem.flow.equations) || method.end_time || method.change_after))
    throw InputError("flow.target_cl needs a steady solution of the Euler equations whose angle is free to change");
}

}  // namespace

std::vector<std::string> equation_names() {
  std::vector<std::string> names;
  for (const EquationSet& set : equation_sets()) names.emplace_back(set.name);
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names;
}

bool describes_gas(const Flow& flow) { return is_gas(flow.equations); }

std::vector<std::string> scheme_names() { return recipe_names(); }

AdjointRequest request_for(const std::string& name) {
  if (name != "cl" && name != "cd" && name != "cm")
    throw InputError(fmt::format("there is no gradient of \"{}\"\nchoose among cl, cd and cm", name));
  return {name, {name == "cl" ? 1.0 : 0.0, name == "cd" ? 1.0 : 0.0, name == "cm" ? 1.0 : 0.0}};
}

struct FlowSolver::Parts {
  Parts(const Mesh& mesh, const Problem& problem, Method chosen, Communicator& communicator, const MeshSlice* slice)
      : method(std::move(chosen)), system(mesh, problem, method, communicator, slice) {
    for (const Boundary& boundary : mesh.boundaries) boundary_labels.push_back(label_of(boundary));
    boundary_labels.resize(problem.boundaries.size());
    const SpareThreads spare(count_of(system.fine().grid.ranges));
    if (!method.end_time) steady.emplace(system, method);
  }

  Status run(Progress& progress);
  void explain(Result& result);

  Method method;
  System system;
  std::optional<SteadySolver> steady;
  std::vector<std::string> boundary_labels;  ///< known on rank 0
  bool cold = true;
  double time = 0;
};

Status FlowSolver::Parts::run(Progress& progress) {
  if (!steady) return advance_in_time(method, system, progress);
  SteadySolver::Goal goal{method.tolerance, cold, {}};
  if (method.target_cl) return find_angle(*method.target_cl, goal, *steady, system, progress);
  if (method.change_after) {
    const Status status = steady->converge({goal.tolerance, cold, method.change_after}, progress);
    if (status == Status::interrupted || status == Status::diverged) return status;
    progress.note(fmt::format("the angle of attack changes to {:g} degrees", method.change_alpha));
    system.set_free_stream(system.problem().flow.mach, method.change_alpha);
    goal.cold = false;
  }
  return steady->converge(goal, progress);
}

void FlowSolver::Parts::explain(Result& result) {
  if (result.converged() || !result.message.empty()) return;
  if (result.status == Status::interrupted) {
    result.message = "interrupted";
  } else if (!steady) {
    result.message = fmt::format(
        "the run stopped at time {:g}, short of time.end = {:g}, since solver.max_cycles (--max-cycles) "
        "also limits the time steps, to {}",
        result.time, method.end_time.value_or(0), result.cycles);
  } else if (result.status == Status::stalled && system.is_round_off(result.residual_drop)) {
    result.message = "the residual is down to round-off, so this tolerance cannot be reached on this mesh";
  } else {
    const char* cause = result.status == Status::stalled ? "the residual has stalled" : "the cycle limit was reached";
    result.message = fmt::format("{}; the residual is largest at {}", cause, system.worst_place());
  }
}

FlowSolver::FlowSolver(const Mesh& mesh, const Problem& problem, const Method& method, Communicator& communicator,
                       const MeshSlice* slice) {
  check_target_lift(method.target_cl, problem, method);
  parts_ = std::make_unique<Parts>(mesh, problem, method, communicator, slice);
}

FlowSolver::~FlowSolver() = default;

std::vector<std::int64_t> FlowSolver::levels() const {
  std::vector<std::int64_t> counts;
  for (const LevelPiece& level : parts_->system.domain().levels) counts.push_back(level.total_nodes);
  return counts;
}

int FlowSolver::threads() const { return count_of(parts_->system.fine().grid.ranges); }

RankLoad FlowSolver::rank_load() const {
  const std::vector<LevelPiece>& levels = parts_->system.domain().levels;
  const mg::Grid& grid = levels[0].grid;
  std::array<double, 3> most{1.0 * grid.owned(), 1.0 * (grid.nodes() - grid.owned()),
                             1.0 * count_of(levels[0].halo.neighbours)};
  Communicator& communicator = parts_->system.communicator();
  communicator.max(most.data(), most.size());
  const auto distributed = std::count_if(levels.begin(), levels.end(), [](const auto& l) { return l.distributed; });
  std::vector<double> holders;
  for (std::size_t l = 0; is_sliced(parts_->system) && l < levels.size(); ++l)
    holders.push_back(levels[l].grid.owned() > 0 ? 1 : 0);
  communicator.sum(holders.data(), holders.size());
  return {communicator.size(),         static_cast<int>(distributed), {holders.begin(), holders.end()},
          static_cast<Index>(most[0]), static_cast<Index>(most[1]),   static_cast<int>(most[2])};
}

std::vector<std::vector<Index>> FlowSolver::agglomerates() const {
  const Domain& domain = parts_->system.domain();
  if (domain.levels[0].grid.dimension != 2 || domain.levels[0].distributed) return {};
  std::vector<Index> holder(domain.mesh_node_count, 0);
  for (Index i = 0; i < domain.levels[0].grid.owned(); ++i) holder[domain.mesh_nodes[i]] = i;
  for (const Twin& twin : domain.twins) holder[twin.node] = holder[twin.source];
  std::vector<std::vector<Index>> levels;
  for (std::size_t l = 0; l + 1 < domain.levels.size(); ++l) {
    for (Index& node : holder) node = domain.levels[l].parent[node];
    levels.push_back(holder);
  }
  return levels;
}

void FlowSolver::set_target_lift(std::optional<double> cl) {
  check_target_lift(cl, parts_->system.problem(), parts_->method);
  parts_->method.target_cl = cl;
}

void FlowSolver::set_free_stream(double mach, double alpha) { parts_->system.set_free_stream(mach, alpha); }

void FlowSolver::reset() {
  parts_->system.set_initial_state();
  parts_->cold = true;
  parts_->time = 0;
}

void FlowSolver::restart(const std::vector<Field>& fields, double time) {
  scatter_fields(fields, parts_->system);
  parts_->cold = false;
  parts_->time = time;
}

Result FlowSolver::solve(Observer& observer) {
  System& system = parts_->system;
  const Stopwatch watch;
  Progress progress(system, observer);
  progress.result.time = parts_->time;
  const Status status = parts_->run(progress);
  if (parts_->steady) parts_->steady->rest();
  Result result = std::move(progress.result);
  parts_->cold = false;
  parts_->time = result.time;

  const Step last = system.measure();
  result.status = status;
  result.residual_drop = last.residual_drop;
  result.forces = last.forces;
  result.mach = system.problem().flow.mach;
  result.alpha = system.problem().flow.alpha;
  result.levels = levels();
  result.threads = threads();
  result.ranks = system.communicator().size();
  parts_->explain(result);
  const std::vector<double> outflows = system.outflows();
  for (std::size_t b = 0; b < outflows.size() && system.is_gas(); ++b) {
    const BoundaryType type = system.problem().boundaries[b].type;
    if (type == BoundaryType::inlet || type == BoundaryType::outlet)
      result.mass_flows.push_back({parts_->boundary_labels[b], outflows[b]});
  }
  result.solve_seconds = watch.seconds();
  result.fields = gather_fields(system);
  return result;
}

std::vector<Field> FlowSolver::fields() const {
  return is_sliced(parts_->system) ? fields_in_slices(parts_->system) : gather_fields(parts_->system);
}

std::vector<Gradient> FlowSolver::gradients(const Mesh& mesh, std::span<AdjointRequest> requests, double tolerance,
                                            Observer& observer) {
  System& system = parts_->system;
  Communicator& communicator = system.communicator();
  if (!parts_->steady || !system.is_gas() || system.problem().flow.mach <= 0)
    throw InputError("a gradient needs a steady flow of a gas, with a free stream");
  Stopwatch watch;
  system.measure();
  const std::vector<Field> flow = fields();
  Adjoint adjoint(system, parts_->steady->implicit_control());
  const int width = system.fine().width;
  std::vector<Gradient> gradients;
  for (AdjointRequest& request : requests) {
    double is_warm = request.adjoint.empty() ? 0 : 1;
    communicator.max(&is_warm, 1);
    const Sensitivity found =
        adjoint.solve(request.weights, tolerance,
                      is_warm > 0 ? scatter_values(system, request.adjoint, width) : mg::Vector(), observer);
    request.adjoint = gather_values(system, found.adjoint.data(), width);
    repeat_at_twins(system, request.adjoint, width);
    const std::vector<double> by_node = gather_values(system, found.by_node.data(), Sensitivity::node_width);
    Gradient& gradient = gradients.emplace_back(Gradient{request.name, found.by_alpha, found.by_mach});
    std::vector<double> by_distance;
    for (std::size_t k = 0; k < by_node.size(); k += Sensitivity::node_width) {
      by_distance.push_back(by_node[k]);
      gradient.points.push_back({by_node[k + 1], by_node[k + 2], by_node[k + 3]});
    }
    if (communicator.rank() == 0)
      add_wall_derivatives(mesh, system.problem(), flow, request.weights, found, by_distance, threads(),
                           gradient.points);
    gradient.status = found.status;
    gradient.residual_drop = found.residual_drop;
    gradient.iterations = found.iterations;
    gradient.seconds = std::exchange(watch, {}).seconds();
    if (found.status == Status::interrupted) break;
  }
  return gradients;
}

double FlowSolver::corrected(const AdjointRequest& request) {
  System& system = parts_->system;
  const mg::Level& level = system.fine();
  mg::Vector adjoint = scatter_values(system, request.adjoint, level.width);
  system.equations().project(adjoint.data(), level.width);
  const Forces forces = system.measure().forces;
  double sum =
      std::inner_product(level.r.data(), level.r.data() + static_cast<std::ptrdiff_t>(level.grid.owned()) * level.width,
                         adjoint.data(), 0.0);
  system.communicator().sum(&sum, 1);
  return sum + request.weights.cl * forces.cl + request.weights.cd * forces.cd + request.weights.cm * forces.cm;
}

}  // namespace fluctus

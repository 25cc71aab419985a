#include "studies/adaptation.hpp"

#include <fmt/format.h>

#include "mesh/generators/generate.hpp"
#include "mesh/interpolate.hpp"
#include "studies/adapt/marking.hpp"
#include "studies/adapt/remesh.hpp"
#include "studies/gradients.hpp"
#include "studies/results/results.hpp"
#include "studies/setup/ranks.hpp"

namespace fluctus {
namespace {

constexpr double error_adjoint_tolerance = 1e-3;
/// Halving the edges removes half of an error of first order, as at a shock, and more of one of second.
constexpr double extrapolation = 2;
/// Errors of both signs may cancel by chance, so an estimate is at least this share of what the last one foretells.
constexpr double least_share_foretold = 0.6;
/// By how much the number of nodes grows from mesh to mesh.
constexpr double least_growth = 1.25;
constexpr double greatest_growth = 2;
constexpr std::size_t most_meshes = 20;

/// The mesh whose boundaries the new ones follow: for a generated airfoil, one with a far finer wall.
Mesh outline_of(const Setup& setup) {
  MeshSpec spec = setup.settings().mesh;
  if (!setup.settings().mesh_file.empty() || !is_airfoil_shape(spec.shape)) return setup.mesh();
  spec.size = {1024, 24};
  spec.cells = CellMix::quad;
  std::vector<std::string> told_before;
  return generate_mesh(spec, told_before);
}

class Adaptation {
 public:
  explicit Adaptation(Setup& setup)
      : setup_(setup),
        communicator_(setup.context().communicator),
        options_(setup.settings().adapt),
        method_(setup.settings().method),
        story_{options_.output.value_or("cd")} {
    if (method_.change_after) throw InputError("flow.change_after does not go with adapt.tolerance");
    if (method_.target_cl && story_.output == "cl")
      throw InputError("the lift is held at its target, so it has no error\nchoose another adapt.output");
    on_root(communicator_, [&] {
      setup.replace_mesh(story_.first_mesh = setup.mesh());
      if (setup.dimension() == 2 && !setup.problem().flow.reynolds)
        remesher_.emplace(outline_of(setup), setup.problem());
      most_nodes_ = options_.max_nodes.value_or(std::max(200000, 4 * count_of(setup.mesh().points)));
    });
  }

  Summary run(std::unique_ptr<FlowSolver> solver) {
    setup_.context().listener.begin("adapting", *solver);
    tell(fmt::format("\n mesh     nodes  cycles  {:>11}  estimated error  seconds", story_.output));
    Summary last = summary_of(setup_, method_, solve_case(setup_, *solver, setup_));
    while (true) {
      const Result& result = last.result;
      story_.steps.push_back({static_cast<std::size_t>(result.levels.front()),
                              output_of(request_for(story_.output).weights, result.forces), NAN});
      if (!result.converged()) break;
      if (!estimate(std::move(solver), result)) {
        stop(last, Status::interrupted, "interrupted; the results are those of the last mesh that was solved");
        break;
      }
      const AdaptStep& step = story_.steps.back();
      tell(fmt::format("{:>5}  {:>8}  {:>6}  {:>11.7f}  {:>15.1e}  {:>7.1f}", story_.steps.size() - 1, step.nodes,
                       result.cycles, step.value, step.estimate, setup_.context().watch.seconds()));
      if (step.estimate <= *options_.tolerance) break;
      std::optional<Summary> next = advance(last, solver);
      if (!next) break;
      last = std::move(*next);
    }
    last.adaptation = std::move(story_);
    return last;
  }

 private:
  static double output_of(const Forces& weights, const Forces& forces) {
    return weights.cl * forces.cl + weights.cd * forces.cd + weights.cm * forces.cm;
  }

  void tell(const std::string& line) const { setup_.context().listener.progress(line); }
  [[nodiscard]] const Mesh& mesh() const { return communicator_.rank() == 0 ? setup_.mesh() : none_; }

  static void stop(Summary& last, Status status, std::string why) {
    last.result.status = status;
    last.result.message = std::move(why);
  }

  [[nodiscard]] std::unique_ptr<FlowSolver> solver_on(const Mesh& on, const Method& method, const Result& like,
                                                      const std::vector<Field>& fields) const {
    Problem problem = setup_.problem_on(on);
    problem.flow.alpha = like.alpha;
    auto solver = std::make_unique<FlowSolver>(on, problem, method, communicator_);
    solver->restart(fields);
    return solver;
  }

  /// Carries the flow to the mesh with all edges halved, lets a few cycles settle it there, and has the adjoint make
  /// up for the rest of its residual. Returns false if that was interrupted.
  bool estimate(std::unique_ptr<FlowSolver> solver, const Result& result) {
    std::vector<AdjointRequest> requests{request_for(story_.output)};
    if (method_.target_cl) requests.push_back(request_for("cl"));
    const std::vector<Gradient> gradients = solver->gradients(mesh(), requests, error_adjoint_tolerance, setup_);
    if (gradients.back().status == Status::interrupted) return false;
    request_ = std::move(requests.front());
    if (method_.target_cl) {
      const double by_lift = gradients[0].alpha / gradients[1].alpha;
      request_.weights.cl -= by_lift;
      for (std::size_t k = 0; k < request_.adjoint.size(); ++k) request_.adjoint[k] -= by_lift * requests[1].adjoint[k];
    }
    fields_ = solver->fields();
    solver.reset();

    Refined finer;
    AdjointRequest carried{request_.name, request_.weights};
    std::vector<Field> fields;
    on_root(communicator_, [&] {
      finer = refine(mesh(), setup_.problem(), [](Index, Index) { return true; });
      carried.adjoint = finer.interpolated(request_.adjoint, request_.adjoint.size() / mesh().points.size());
      for (const Field& field : fields_) fields.push_back({field.name, finer.interpolated(field.values)});
    });
    Method method = method_;
    method.target_cl.reset();
    method.keeps_cells = false;
    method.solver = SolverMethod::multigrid;
    method.multigrid = {};
    method.tolerance = 1e-5;
    method.max_cycles = setup_.problem().flow.reynolds ? 12 : 6;
    solver = solver_on(finer.mesh, method, result, fields);
    Unheard observer(setup_);
    if (solver->solve(observer).status == Status::interrupted) return false;
    AdaptStep& step = story_.steps.back();
    const double change = solver->corrected(carried) - output_of(request_.weights, result.forces);
    step.estimate = extrapolation * std::abs(change);
    if (story_.steps.size() > 2) {
      const AdaptStep& before = story_.steps.end()[-2];
      step.estimate = std::max(
          step.estimate,
          least_share_foretold * before.estimate *
              std::pow(static_cast<double>(before.nodes) / static_cast<double>(step.nodes), 2.0 / setup_.dimension()));
    }
    return true;
  }

  /// On rank 0. Gives the next mesh with the flow on it, or says why there is none.
  std::string make_next(Mesh& next, std::vector<Field>& fields) const {
    const AdaptStep& step = story_.steps.back();
    const auto nodes = static_cast<double>(step.nodes);
    std::string limit = fmt::format("adapt.max_nodes = {} allows no finer mesh", most_nodes_);
    if (story_.steps.size() >= most_meshes) return fmt::format("{} meshes were not enough", most_meshes);
    // A first mesh gains most by moving its nodes.
    const bool only_moves = remesher_ && story_.steps.size() == 1;
    const double growth =
        only_moves ? 1
                   : std::clamp(std::pow(1.2 * step.estimate / *options_.tolerance, 0.5 * setup_.dimension()),
                                least_growth, greatest_growth);
    double wanted = std::min(growth * std::max(nodes, only_moves ? 3000.0 : 0), 0.95 * most_nodes_);
    const ErrorField errors(mesh(), setup_.problem(), fields_, request_.adjoint);
    do {
      if (!only_moves && wanted < 1.1 * nodes) return limit;
      if (remesher_) {
        next = remesher_->remesh(mesh(), errors, wanted);
      } else if (std::optional<Refined> refined =
                     refine_worst(mesh(), setup_.problem(), fields_, errors, wanted - nodes)) {
        next = std::move(refined->mesh);
        fields.clear();
        for (const Field& field : fields_) fields.push_back({field.name, refined->interpolated(field.values)});
      } else {
        return "what is left lies in the boundary layers, which are not refined; give a finer first mesh";
      }
      wanted *= 0.95 * most_nodes_ / count_of(next.points);
      if (wanted < 100) return limit;
    } while (count_of(next.points) > most_nodes_);
    if (remesher_) fields = interpolate_fields(mesh(), fields_, next);
    return "";
  }

  /// The solve on the next mesh. If there is none, `last` is told why.
  std::optional<Summary> advance(Summary& last, std::unique_ptr<FlowSolver>& solver) {
    Mesh next;
    std::vector<Field> fields;
    std::string obstacle;
    on_root(communicator_, [&] {
      try {
        obstacle = make_next(next, fields);
      } catch (const Error& error) {
        obstacle = fmt::format("the next mesh failed: {}", error.what());
      }
    });
    broadcast(communicator_, obstacle);
    Status status = Status::stalled;
    if (obstacle.empty()) {
      solver = solver_on(next, method_, last.result, fields);
      Mesh before = mesh();
      on_root(communicator_, [&] { setup_.replace_mesh(std::move(next)); });
      Unheard observer(setup_);
      Result result = solve_case(setup_, *solver, observer);
      if (result.converged()) return summary_of(setup_, method_, std::move(result));
      on_root(communicator_, [&] { setup_.replace_mesh(std::move(before)); });
      if (result.status == Status::interrupted) status = result.status;
      obstacle =
          fmt::format("the solve on the next mesh stopped ({}), so the results are those of the last", result.message);
    }
    stop(last, status,
         fmt::format("the estimated error of {} is {:.1e}, above adapt.tolerance: {}", story_.output,
                     story_.steps.back().estimate, obstacle));
    return std::nullopt;
  }

  Setup& setup_;
  Communicator& communicator_;
  const AdaptOptions& options_;
  Method method_;
  AdaptStory story_;
  Mesh none_;
  std::optional<Remesher> remesher_;
  Index most_nodes_ = 0;
  AdjointRequest request_;     ///< on the present mesh
  std::vector<Field> fields_;  ///< likewise, in the solver's units
};

}  // namespace

Summary adapt(Setup& setup, std::unique_ptr<FlowSolver> solver) { return Adaptation(setup).run(std::move(solver)); }

void adapt_in_advance(Setup& setup) {
  if (!setup.settings().adapt.tolerance) return;
  prepare_for_gradients(setup);
  const Summary summary = adapt(setup, setup.make_solver(setup.settings().method));
  const AdaptStep& step = summary.adaptation->steps.back();
  setup.note(
      summary.result.converged()
          ? fmt::format("the mesh is adapted to {} nodes, for an estimated error of {:.1e}", step.nodes, step.estimate)
          : summary.result.message);
}

}  // namespace fluctus

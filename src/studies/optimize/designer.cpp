#include "studies/optimize/designer.hpp"

#include <map>
#include <numeric>
#include "base/files/atomic_file.hpp"
#include "base/files/text_file.hpp"
#include "case/settings/words.hpp"
#include "mesh/formats/mesh_file.hpp"
#include "mesh/source.hpp"

namespace fluctus {
namespace {

/// The first step moves the wall by this share of the chord. SLSQP lengthens later ones only gradually.
constexpr double first_shift = 0.003;
/// Designs over which the gain is judged.
constexpr std::size_t design_window = 6;

std::vector<int> walls_to_reshape(const Setup& setup) {
  const std::vector<std::string>& labels = setup.boundary_labels();
  std::vector<int> walls;
  for (const std::string& name : setup.settings().design.walls) {
    const auto b = static_cast<std::size_t>(std::ranges::find(labels, name) - labels.begin());
    if (b == labels.size() || setup.problem().boundaries[b].type != BoundaryType::wall)
      refuse(setup.mesh(), fmt::format("design.walls: {} is no wall\nthe boundaries are {}", excerpt(name),
                                       join_words(labels, " and ")));
    walls.push_back(static_cast<int>(b));
  }
  return walls.empty() ? walls_with_forces(setup.problem()) : walls;
}

ShapeSpace space_of(const Settings& settings, const Body& body) {
  const DesignOptions& options = settings.design;
  const bool is_airfoil = settings.mesh_file.empty() && !airfoil_text(body.mesh, body.faces, "").empty();
  std::array counts{body.mesh.dimension == 2 ? 12 : 8, 5};
  std::ranges::copy(options.variables, counts.begin());
  return {body, options.shape.value_or(is_airfoil ? ShapeKind::cst : ShapeKind::ffd), counts,
          options.twist.value_or(true)};
}

double force_named(const Forces& forces, std::string_view name) {
  return name == "cl" ? forces.cl : (name == "cd" ? forces.cd : forces.cm);
}

}  // namespace

std::vector<AdjointRequest> adjoints_for(const DesignOptions& options, const Flight& flight) {
  std::vector<std::string> names{options.minimize.value_or("cd")};
  for (const DesignConstraint& constraint : options.constraints) {
    if (const Demand demand{constraint, ""}; demand.is_on_force()) names.emplace_back(demand.force());
  }
  if (flight.cl && std::ranges::count(names, "cl") > 0)
    throw InputError(
        "the lift is held at its target, so it can be neither minimised nor constrained\nleave out --cl, or the other");
  if (flight.cl) names.insert(names.begin(), "cl");
  std::vector<AdjointRequest> requests;
  for (const std::string& name : names) {
    if (std::ranges::count(requests, name, &AdjointRequest::name) == 0) requests.push_back(request_for(name));
  }
  return requests;
}

Designer::Designer(Setup& setup, const std::vector<Flight>& flights, Fly fly)
    : story{setup.settings().design.minimize.value_or("cd"), {}, setup.mesh()},
      setup_(setup),
      options_(setup.settings().design),
      flights_(flights),
      fly_(std::move(fly)),
      body_(story.first_mesh, setup.problem(), walls_to_reshape(setup)),
      space_(space_of(setup.settings(), body_)),
      motion_(body_),
      demands_(demands_of(options_.constraints, body_, flights.size())),
      signature_(
          signature_of(story.first_mesh, space_.displacements(std::vector(space_.size(), 1.0)), flights.size())) {
  if (options_.resume)
    resumed_ = read_design_state(setup.settings().output.directory / design_state_name, signature_, space_.size(),
                                 flights.size());
}

std::optional<Designer::Design> Designer::solve(const std::vector<double>& variables, std::string& failure) {
  Design design{variables};
  Mesh mesh = story.first_mesh;
  mesh.points = design.points = motion_.moved(space_.displacements(variables));
  if (const std::optional<Point> place = tangled_place(story.first_mesh, mesh.points)) {
    failure = "the mesh would fold near " + describe_point(*place, mesh.dimension);
    return std::nullopt;
  }
  std::vector<Flown> flown;
  for (std::size_t k = 0; k < flights_.size(); ++k) {
    double alpha = last_ ? last_->angles[k].value : flights_[k].alpha;
    for (std::size_t v = 0; last_ && flights_[k].cl && v < variables.size(); ++v)
      alpha += last_->angles[k].slopes[v] * (variables[v] - last_->variables[v]);
    flown.push_back(fly_(mesh, k, alpha));
    failure = flown.back().trouble;
    if (flown.back().status == Status::converged) continue;
    if (flown.back().status == Status::interrupted || !last_) status = flown.back().status;
    return std::nullopt;
  }
  judge(design, flown);
  design.fields = flights_.front().fields;
  design.gradients = std::move(flown.front().gradients);
  return design;
}

void Designer::judge(Design& design, const std::vector<Flown>& flown) const {
  std::vector<std::map<std::string, Sloped>> forces(flown.size());
  Sloped& objective = design.trial.objective = {0, std::vector<double>(space_.size())};
  for (std::size_t k = 0; k < flown.size(); ++k) {
    for (const Gradient& gradient : flown[k].gradients)
      forces[k][gradient.of] = {force_named(flown[k].forces, gradient.of),
                                space_.pull_back(motion_.pull_back(gradient.points))};
    const Sloped& own = forces[k][story.objective];
    objective.value += flights_[k].weight * own.value;
    for (std::size_t v = 0; v < space_.size(); ++v) objective.slopes[v] += flights_[k].weight * own.slopes[v];
    Sloped& angle = design.angles.emplace_back(
        Sloped{flown[k].alpha, flights_[k].cl ? forces[k]["cl"].slopes : std::vector<double>()});
    for (double& slope : angle.slopes) slope /= -flights_[k].lift_slope;
    design.step.forces.push_back(flown[k].forces);
    design.step.alphas.push_back(flown[k].alpha);
  }
  const auto by_variables = [&](const Measured& measured) {
    return Sloped{measured.value, space_.pull_back(measured.by_points)};
  };
  const Sloped volume = by_variables(volume_of(body_, design.points));
  design.step.objective = objective.value;
  design.step.volume = volume.value;
  for (const Demand& demand : demands_) {
    const Sloped quantity = demand.is_on_force()
                                ? forces[demand.flight][demand.force()]
                                : (demand.gauge ? by_variables(demand.gauge->measure(design.points)) : volume);
    design.quantities.push_back(quantity.value);
    design.trial.constraints.push_back(quantity);
  }
}

void Designer::record(Design design) {
  for (std::size_t k = 0; k < demands_.size(); ++k) {
    design.violation = std::max(design.violation, demands_[k].violation(design.quantities[k]));
    design.trial.constraints[k] = demands_[k].excess(std::move(design.trial.constraints[k]));
  }
  DesignStep& step = design.step;
  step.iteration = iteration_;
  step.is_feasible = design.violation <= 1;
  const auto rank = [](const Design& of) {
    return std::pair(!of.step.is_feasible, of.step.is_feasible ? of.step.objective : of.violation);
  };
  const bool is_best = !best || rank(design) < rank(*best);
  if (story.steps.empty() || story.steps.back().iteration < iteration_) story.steps.push_back(step);
  setup_.context().listener.progress(
      fmt::format("{:>9}  {:>10.6f}  {:>9.5f}  {:>9.5f}  {:>8.4f}  {:>10.5g}  {:>8}  {:>7.1f}{}", iteration_,
                  step.objective, step.forces[0].cl, step.forces[0].cm, step.alphas[0], step.volume,
                  step.is_feasible ? "yes" : "no", setup_.context().watch.seconds(), is_best ? "  best" : ""));
  last_ = std::move(design);
  if (is_best) best = last_;
  records_.push_back(rank(*best));
  save(is_best);
}

void Designer::save(bool with_shape) const {
  if (folder_.empty() || !best) return;
  if (with_shape) {
    Mesh mesh = story.first_mesh;
    mesh.points = best->points;
    if (const std::string text = airfoil_text(mesh, body_.faces, setup_.context().title); !text.empty())
      write_file(folder_ / "optimized.dat", text);
    write_mesh(folder_ / "optimized.exo", setup_.with_input_sets(std::move(mesh)));
  }
  write_file(folder_ / "design.csv", design_csv(story.steps));
  write_file(folder_ / design_state_name,
             design_state_text({signature_, best->variables, best->step.alphas, story.steps}));
}

// A resumed search solves the first design too, for the bounds that refer to it and for the report.
void Designer::start() {
  std::optional<Design> first = solve(std::vector<double>(space_.size()), trouble);
  if (!first) return;
  for (std::size_t k = 0; k < demands_.size(); ++k) {
    DesignConstraint& constraint = demands_[k].constraint;
    if (std::exchange(constraint.is_relative, false)) constraint.bound *= first->quantities[k];
  }
  story.first_result.fields = first->fields;
  story.first_result.mach = flights_[0].mach;
  story.first_result.alpha = first->step.alphas[0];
  setup_.context().listener.progress(
      fmt::format("\n{} variables\niteration  {:>10}  {:>9}  {:>9}  {:>8}  {:>10}  feasible  seconds", space_.size(),
                  story.objective, "CL", "CM", "alpha", body_.mesh.dimension == 2 ? "area" : "volume"));
  if (resumed_) {
    last_ = std::move(first);
    last_->variables = resumed_->variables;
    for (std::size_t k = 0; k < flights_.size(); ++k) {
      if (flights_[k].cl) last_->angles[k].value = resumed_->alphas[k];
    }
    story.steps = resumed_->steps;
    iteration_ = story.steps.back().iteration;
    first = solve(resumed_->variables, trouble);
    if (!first && status == Status::converged) status = Status::stalled;
  }
  if (first) record(std::move(*first));
}

std::optional<DesignTrial> Designer::attempt(const std::vector<double>& variables) {
  ++iteration_;
  std::string failure;
  if (std::optional<Design> design = solve(variables, failure)) {
    record(std::move(*design));
    return last_->trial;
  }
  if (status != Status::interrupted)
    setup_.context().listener.progress(fmt::format("{:>9}  {}; trying a shorter step", iteration_, failure));
  return std::nullopt;
}

bool Designer::has_settled() const {
  // Inviscid plane flow has no drag without shocks, so beyond this a search would only feed on the mesh's error.
  constexpr double shock_free_drag = 5e-5;
  const Flow& flow = setup_.problem().flow;
  if (story.objective == "cd" && body_.mesh.dimension == 2 && !flow.reynolds && best->step.is_feasible &&
      best->step.objective < shock_free_drag)
    return true;
  if (records_.size() <= design_window) return false;
  const double noticeable = options_.tolerance.value_or(3e-3) * std::abs(story.steps.front().objective);
  const auto& [was_unfit, before] = records_[records_.size() - 1 - design_window];
  const auto& [is_unfit, now] = records_.back();
  if (is_unfit) return records_.size() > 3 * design_window && now > 0.99 * before;
  // On its way SLSQP may cross a curved constraint for several steps.
  const bool is_promising = last_ && !last_->step.is_feasible && last_->step.objective < now - noticeable;
  return !was_unfit && before - now < noticeable && !is_promising;
}

bool Designer::is_done() const {
  return status == Status::interrupted || iteration_ >= last_iteration_ || has_settled();
}

double Designer::first_step() const {
  const std::vector<double>& slopes = best->trial.objective.slopes;
  double greatest = 0;
  for (const Point& shift : space_.displacements(slopes)) greatest = std::max(greatest, norm(shift));
  const double length = std::sqrt(std::inner_product(slopes.begin(), slopes.end(), slopes.begin(), 0.0));
  return greatest > 0 ? first_shift * body_.box.extent()[0] * length / greatest : first_shift;
}

std::string Designer::unmet_demands() const {
  std::string text;
  for (std::size_t k = 0; k < demands_.size(); ++k) {
    if (demands_[k].violation(best->quantities[k]) > 1)
      text += fmt::format("\n{} is not met: the best design has {:.6g}, against {:.6g}", demands_[k].name,
                          best->quantities[k], demands_[k].constraint.bound);
  }
  return text;
}

void Designer::search(const std::filesystem::path& folder) {
  folder_ = folder;
  start();
  if (!best) return;
  last_iteration_ = iteration_ + options_.max_iterations.value_or(99);
  std::vector<bool> is_equality;
  for (const Demand& demand : demands_)
    is_equality.push_back(demand.constraint.relation == DesignConstraint::Relation::equal);
  // SLSQP may end at its bounds, or with a Hessian that has gone bad. It then begins anew from the best design.
  for (int from = -1; !is_done() && best->step.iteration > from;) {
    from = best->step.iteration;
    const Design origin = *best;
    fluctus::search(
        origin.variables, origin.trial, is_equality, first_step(),
        [&](const std::vector<double>& variables) { return attempt(variables); }, [&] { return is_done(); });
  }
  trouble.clear();
  if (status == Status::interrupted) {
    trouble = "interrupted; the best design is kept, and --resume goes on from it";
  } else if (iteration_ >= last_iteration_ && !has_settled()) {
    status = Status::cycle_limit;
    trouble = "the limit on iterations was reached; --resume goes on from the best design";
  } else if (!best->step.is_feasible) {
    status = Status::stalled;
    trouble = "no design was found that meets all the constraints";
  }
  trouble += unmet_demands();
}

}  // namespace fluctus

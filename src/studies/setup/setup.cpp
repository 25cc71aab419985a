#include "studies/setup/setup.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/spare_threads.hpp"
#include "case/settings/air.hpp"
#include "case/settings/case_file.hpp"
#include "mesh/formats/mesh_file.hpp"
#include "mesh/generators/generate.hpp"
#include "mesh/interpolate.hpp"
#include "mesh/levels/seams.hpp"
#include "mesh/levels/shares.hpp"
#include "mesh/prepare.hpp"
#include "mesh/source.hpp"
#include "solver/system.hpp"
#include "studies/setup/boundaries.hpp"
#include "studies/setup/defaults.hpp"
#include "studies/setup/measurements.hpp"
#include "studies/setup/memory.hpp"
#include "studies/setup/ranks.hpp"
#include "studies/setup/units.hpp"

namespace fluctus {
namespace {

Problem problem_of(const Settings& settings, int dimension) {
  const Units units = units_of(settings);
  Problem problem{settings.flow,
                  {settings.reference.length, settings.reference.area.value_or(1), {}},
                  scaled(settings.initial, units),
                  {},
                  {},
                  units};
  problem.flow.mach = settings.is_gas() ? settings.mach.value_or(0) : 0;
  problem.flow.vortex = settings.vortex.value_or(false);
  if (dimension == 2) problem.flow.up = UpAxis::y;
  const std::vector<double>& centre = settings.reference.moment_point;
  std::copy(centre.begin(), centre.end(), problem.reference.moment_point.begin());
  problem.flow.temperature = air_of(settings).temperature;
  for (const BoundarySetting& boundary : settings.boundaries)
    problem.boundaries.push_back(scaled(condition_of(boundary), units));
  return problem;
}

Mesh read_named_mesh(const Settings& settings, std::vector<std::string>& notes) {
  try {
    return read_mesh(settings.mesh_file, notes);
  } catch (const InputError& error) {
    if (settings.case_file.empty() || is_mesh_file(settings.mesh_file)) throw;
    throw InputError(fmt::format("{}\nmesh.file names a mesh, relative to {}; an airfoil goes in mesh.shape",
                                 error.what(), settings.case_file.string()));
  }
}

/// The last step of a solution file, on `mesh`.
SlicedFile::Start read_restart(const std::filesystem::path& path, const Mesh& mesh) {
  Solution solution = read_start_solution(path, mesh.dimension);
  if (same_nodes(solution.mesh, mesh)) return {std::move(solution.last)};
  solution.last.fields = interpolate_fields(solution.mesh, solution.last.fields, mesh);
  return {std::move(solution.last), solution.mesh.points.size()};
}

}  // namespace

Mesh load_mesh(const Settings& settings, std::vector<std::string>& notes) {
  if (!settings.mesh_file.empty()) return read_named_mesh(settings, notes);
  if (!settings.mesh.shape.empty()) {
    MeshSpec spec = settings.mesh;
    if (settings.flow.reynolds)
      spec.layer = {*settings.flow.reynolds / settings.reference.length, settings.flow.is_turbulent()};
    return generate_mesh(spec, notes);
  }
  throw InputError(fmt::format("{} names no mesh\ngive mesh.file or mesh.shape",
                               settings.case_file.empty() ? "the case" : settings.case_file.string()));
}

void broadcast(Communicator& communicator, Settings& settings) {
  if (communicator.size() == 1) return;
  std::string text;
  on_root(communicator, [&] {
    text = case_text(settings);
    parse_case(text, "the settings", {});  // so that no other rank fails alone
  });
  broadcast(communicator, text);
  if (communicator.rank() != 0) settings = parse_case(text, "the settings", {});
}

Holding holding_for(const Settings& settings, Communicator& communicator) {
  return on_any_rank(communicator, communicator.rank() == 0 && settings.adapt.tolerance) ? Holding::whole
                                                                                         : Holding::slices;
}

Setup::Setup(Settings settings, const Context& context, const Mesh* given, Holding holding)
    : context_(context), settings_(std::move(settings)), given_(given) {
  std::vector<Seam> seams;
  std::vector<std::string> notes;
  on_root(context.communicator, [&] {
    check_settings(settings_);
    if (given == nullptr) check_memory_for_shape(settings_, context.communicator);
  });
  if (holding == Holding::slices && given == nullptr && context.communicator.size() > 1) load_slices(notes);
  on_root(context.communicator, [&] {
    if (!sliced_) load(notes);
    size_ = sliced_ ? sliced_->slice.whole : size_of(mesh_);
    for (const std::string& text : notes) note(text);
    seams = fit_to_mesh();
  });
  broadcast(context.communicator, settings_);
  double dimension = mesh_.dimension;
  broadcast(context.communicator, dimension);
  mesh_.dimension = static_cast<int>(dimension);
  problem_ = problem_of(settings_, mesh_.dimension);
  problem_.seams = std::move(seams);
  if (context.communicator.rank() == 0) context.listener.set_up(*this);
}

void Setup::load(std::vector<std::string>& notes) const {
  const SpareThreads spare(most_threads(settings_.method, context_.communicator));
  if (given_ == nullptr) {
    mesh_ = load_mesh(settings_, notes);
  } else {
    mesh_ = *given_;
    if (mesh_.label.empty()) mesh_.label = "the mesh";
    prepare_mesh(mesh_, notes);
  }
  last_is_unassigned_ = add_unassigned_boundary(mesh_, unassigned_faces(mesh_));
}

void Setup::load_slices(std::vector<std::string>& notes) {
  Communicator& communicator = context_.communicator;
  std::string label = settings_.mesh_file.string();
  std::string path;
  on_root(communicator, [&] {
    if (!label.empty() && is_exodus_file(label)) path = canonical(settings_.mesh_file).string();
  });
  broadcast(communicator, path);
  broadcast(communicator, label);
  if (path.empty()) return;
  auto file = std::make_unique<SlicedFile>(path, label, communicator);
  std::string obstacle = file->obstacle();
  if (obstacle.empty() && file->slice.whole.nodes < fewest_nodes_per_rank * communicator.size()) return;
  on_root(communicator, [&] {
    if (!obstacle.empty()) return;
    mesh_ = file->skin;
    last_is_unassigned_ = add_unassigned_boundary(mesh_, file->unassigned_faces);
    const auto is_periodic = [](const BoundarySetting& boundary) { return boundary.type == BoundaryType::periodic; };
    if (std::ranges::any_of(settings_.boundaries, is_periodic) ||
        std::ranges::any_of(mesh_.boundaries, [&](const Boundary& set) {
          return presumed_type(mesh_, set).type == BoundaryType::periodic;
        }))
      obstacle = "it has periodic boundaries";
  });
  broadcast(communicator, obstacle);
  if (obstacle.empty()) {
    notes = file->notes;
    sliced_ = std::move(file);
  } else {
    notes.push_back(fmt::format("rank 0 reads the whole mesh, since {}", obstacle));
  }
}

std::vector<Seam> Setup::fit_to_mesh() {
  fit_foreign_case(settings_, mesh_, *this);
  TypedBoundaries typed = type_boundaries(mesh_, last_is_unassigned_, settings_.boundaries);
  settings_.boundaries = std::move(typed.settings);
  reasons_ = std::move(typed.reasons);
  resolve_defaults(settings_, mesh_, *this);
  measured_ = measured_points(read_measurements(settings_, mesh_.dimension));
  surface_ = surface_shares(mesh_, settings_.flow.axisymmetric);
  for (const Boundary& boundary : mesh_.boundaries) labels_.push_back(label_of(boundary));
  std::vector<Seam> seams = seams_of(mesh_, settings_.boundaries);
  for (const Seam& seam : seams) {
    if (settings_.flow.axisymmetric &&
        norm(seam.motion.moved({0, 1, 0}) - Point{seam.motion.shift[0], 1, 0}) > 1e-6 * norm(seam.motion.shift))
      refuse(mesh_, "with flow.axisymmetric, periodic boundaries must repeat along the x axis");
    note(describe(seam, mesh_.dimension));
  }
  return seams;
}

void Setup::note(const std::string& text) {
  if (std::find(notes_.begin(), notes_.end(), text) == notes_.end()) notes_.push_back(text);
  context_.listener.note(text);
}

std::unique_ptr<FlowSolver> Setup::make_solver(const Method& method) {
  on_root(context_.communicator, [&] { static_cast<void>(mesh()); });
  check_memory(size_, mesh_.label, problem_.flow, method, context_.communicator);
  auto solver =
      std::make_unique<FlowSolver>(mesh_, problem_, method, context_.communicator, sliced_ ? &sliced_->slice : nullptr);
  if (sliced_) sliced_->slice.cells = {};  // a command that reads slices makes one solver
  if (!settings_.restart.empty()) restart(*solver, method);
  drop_mesh_if_distributed();
  return solver;
}

void Setup::restart(FlowSolver& solver, const Method& method) {
  Communicator& communicator = context_.communicator;
  SlicedFile::Start found;
  Snapshot& start = found.state;
  if (sliced_) found = sliced_->read_start(settings_.restart, mesh_);
  on_root(communicator, [&] {
    if (!sliced_) found = read_restart(settings_.restart, mesh_);
    const std::string name = settings_.restart.string();
    note(found.interpolated_from == 0
             ? "continuing from " + name
             : fmt::format("starting from {}, interpolated from its {} nodes", name, found.interpolated_from));
  });
  // A flow that boundary data drive keeps its pascals; one that the free stream drives keeps its coefficients.
  if (const std::optional<Units> own = units_of(start))
    to_solver_units(start.fields, settings_.has_reservoir() || (settings_.units == UnitSystem::si && method.end_time)
                                      ? problem_.units
                                      : *own);
  double time = start.global("physical_time").value_or(0);
  double alpha = start.global("alpha").value_or(problem_.flow.alpha);
  broadcast(context_.communicator, time);
  broadcast(context_.communicator, alpha);
  if (method.target_cl) solver.set_free_stream(problem_.flow.mach, alpha);  // the search goes on where it stopped
  try {
    solver.restart(start.fields, time);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", settings_.restart.string(), error.what()));
  }
}

const Mesh& Setup::mesh() const {
  if (!mesh_.points.empty()) return mesh_;
  std::vector<std::string> told_before;
  load(told_before);
  if (std::ssize(mesh_.points) != size_.nodes || mesh_.boundaries.size() != problem_.boundaries.size()) {
    const std::string label = std::exchange(mesh_, {}).label;
    throw Error(fmt::format("{}: it changed during the run, so the solution no longer fits it", label));
  }
  return mesh_;
}

void Setup::drop_mesh_if_distributed() {
  if (context_.communicator.size() == 1 || is_replaced_ || sliced_) return;
  const int dimension = mesh_.dimension;
  mesh_ = {};
  mesh_.dimension = dimension;
}

void Setup::replace_mesh(Mesh mesh) {
  mesh_ = std::move(mesh);
  size_ = size_of(mesh_);
  surface_ = surface_shares(mesh_, settings_.flow.axisymmetric);
  is_replaced_ = true;
  problem_ = problem_on(mesh_);
}

std::vector<Field> Setup::hold_whole(const std::filesystem::path& solution, std::vector<Field> fields) {
  Solution whole = read_start_solution(solution, dimension());
  add_unassigned_boundary(whole.mesh, unassigned_faces(whole.mesh));
  replace_mesh(std::move(whole.mesh));
  for (std::size_t k = 0; k < fields.size(); ++k) fields[k].values = std::move(whole.last.fields.at(k).values);
  return fields;
}

Problem Setup::problem_on(const Mesh& mesh) const {
  Problem problem = problem_;
  if (!problem.seams.empty()) problem.seams = seams_of(mesh, settings_.boundaries);
  return problem;
}

void Setup::set_free_stream(double mach, double alpha) {
  problem_.flow.mach = mach;
  problem_.flow.alpha = alpha;
}

Mesh Setup::with_input_sets(Mesh mesh) const {
  if (last_is_unassigned_) mesh.boundaries.pop_back();
  return mesh;
}

void Setup::write_solution(const std::filesystem::path& path, std::span<const Snapshot> steps) const {
  if (sliced_) return sliced_->write_solution(path, steps);
  if (context_.communicator.rank() != 0) return;
  const Mesh& whole = mesh();
  if (!last_is_unassigned_) return fluctus::write_solution(path, whole, steps);
  fluctus::write_solution(path, with_input_sets(whole), steps);
}

}  // namespace fluctus

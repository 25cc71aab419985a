#include "driver/setup.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "driver/boundaries.hpp"
#include "driver/ranks.hpp"
#include "io/mesh_file.hpp"
#include "mesh/interpolate.hpp"
#include "mesh/prepare.hpp"
#include "meshgen/generate.hpp"
#include "settings/case_file.hpp"

namespace fluctus {
namespace {

void check_components(const char* key, std::size_t size, int dimension) {
  if (size != 0 && size != static_cast<std::size_t>(dimension)) {
    throw InputError(fmt::format("{} has {} components, but the mesh is {}D", key, size, dimension));
  }
}

bool has_subsonic_stream(const Settings& settings) {
  const auto subsonic = [](double mach) { return mach > 0 && mach < 1; };
  const std::vector<double>& sweep = settings.polar.mach;
  return settings.is_gas() &&
         (subsonic(settings.mach.value_or(0)) || std::any_of(sweep.begin(), sweep.end(), subsonic));
}

Problem problem_of(const Settings& settings, int dimension) {
  Problem problem{
      settings.flow, {settings.reference.length, settings.reference.area.value_or(1), {}}, settings.initial, {}};
  problem.flow.mach = settings.is_gas() ? settings.mach.value_or(0) : 0;
  problem.flow.vortex = settings.vortex.value_or(false);
  if (dimension == 2) problem.flow.up = UpAxis::y;
  const std::vector<double>& centre = settings.reference.moment_point;
  std::copy(centre.begin(), centre.end(), problem.reference.moment_point.begin());
  for (const BoundarySetting& boundary : settings.boundaries) {
    problem.boundaries.push_back(boundary.condition);
    problem.boundaries.back().type = boundary.type.value_or(BoundaryType::wall);
  }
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
Snapshot read_restart(const std::filesystem::path& path, const Mesh& mesh, Observer& observer) {
  std::vector<std::string> about_its_mesh;
  Solution solution = read_solution(path, about_its_mesh);
  if (solution.last.fields.empty()) {
    throw InputError(fmt::format("{}: it holds a mesh but no solution\nrestart from a solution.exo", path.string()));
  }
  if (solution.mesh.dimension != mesh.dimension) {
    throw InputError(fmt::format("{}: this solution is {}D, but the mesh is {}D", path.string(),
                                 solution.mesh.dimension, mesh.dimension));
  }
  if (same_nodes(solution.mesh, mesh)) {
    observer.note(fmt::format("continuing from {}", path.string()));
  } else {
    solution.last.fields = interpolate_fields(solution.mesh, solution.last.fields, mesh);
    observer.note(
        fmt::format("starting from {}, interpolated from its {} nodes", path.string(), solution.mesh.points.size()));
  }
  return std::move(solution.last);
}

}  // namespace

Mesh load_mesh(const Settings& settings, std::vector<std::string>& notes) {
  if (!settings.mesh_file.empty()) return read_named_mesh(settings, notes);
  if (!settings.mesh.shape.empty()) return generate_mesh(settings.mesh, notes);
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

Setup::Setup(Settings settings, const Context& context, const Mesh* given)
    : context_(context), settings_(std::move(settings)), given_(given) {
  on_root(context.communicator, [&] {
    check_settings(settings_);
    std::vector<std::string> notes;
    load(notes);
    node_count_ = mesh_.points.size();
    for (const std::string& text : notes) note(text);
    resolve_defaults();
  });
  broadcast(context.communicator, settings_);
  double dimension = mesh_.dimension;
  broadcast(context.communicator, dimension);
  mesh_.dimension = static_cast<int>(dimension);
  problem_ = problem_of(settings_, mesh_.dimension);
  if (context.communicator.rank() == 0) context.listener.set_up(*this);
}

void Setup::load(std::vector<std::string>& notes) const {
  if (given_ == nullptr) {
    mesh_ = load_mesh(settings_, notes);
  } else {
    mesh_ = *given_;
    if (mesh_.label.empty()) mesh_.label = "the mesh";
    prepare_mesh(mesh_, notes);
  }
  last_is_unassigned_ = add_unassigned_boundary(mesh_);
}

void Setup::resolve_defaults() {
  check_components("initial.velocity", settings_.initial.velocity.size(), dimension());
  check_components("flow.velocity", settings_.flow.velocity.size(), dimension());
  if (dimension() == 2 && !settings_.output.stations.empty()) {
    throw InputError("output.stations cuts a wing, but the mesh is 2D");
  }
  TypedBoundaries typed = type_boundaries(mesh_, last_is_unassigned_, settings_.boundaries);
  settings_.boundaries = std::move(typed.settings);
  reasons_ = std::move(typed.reasons);

  ReferenceSettings& reference = settings_.reference;
  if (!reference.area) reference.area = dimension() == 2 ? reference.length : 1;
  if (reference.moment_point.empty()) reference.moment_point = {0.25 * reference.length, 0, 0};

  const bool vortex_applies = dimension() == 2 && has_subsonic_stream(settings_);
  if (settings_.vortex == true && !vortex_applies) note("farfield.vortex is off: it needs a subsonic 2D free stream");
  settings_.vortex = vortex_applies && (settings_.vortex ? *settings_.vortex
                                                         : !settings_.method.end_time &&
                                                               is_body_in_free_stream(mesh_, settings_.boundaries));
}

void Setup::note(const std::string& text) {
  if (std::find(notes_.begin(), notes_.end(), text) == notes_.end()) notes_.push_back(text);
  context_.listener.note(text);
}

std::unique_ptr<Solver> Setup::make_solver(const Method& method) {
  on_root(context_.communicator, [&] { static_cast<void>(mesh()); });
  auto solver = std::make_unique<Solver>(mesh_, problem_, method, context_.communicator);
  if (!settings_.restart.empty()) restart(*solver, method);
  drop_mesh_if_distributed();
  return solver;
}

void Setup::restart(Solver& solver, const Method& method) {
  Snapshot start;
  on_root(context_.communicator, [&] { start = read_restart(settings_.restart, mesh_, *this); });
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
  if (mesh_.points.size() != node_count_ || mesh_.boundaries.size() != problem_.boundaries.size()) {
    const std::string label = std::exchange(mesh_, {}).label;
    throw Error(fmt::format("{}: it changed during the run, so the solution no longer fits it", label));
  }
  return mesh_;
}

void Setup::drop_mesh_if_distributed() {
  if (context_.communicator.size() == 1) return;
  const int dimension = mesh_.dimension;
  mesh_ = {};
  mesh_.dimension = dimension;
}

void Setup::write_solution(const std::filesystem::path& path, std::span<const Snapshot> steps) const {
  const Mesh& whole = mesh();
  if (!last_is_unassigned_) return fluctus::write_solution(path, whole, steps);
  Mesh input = whole;
  input.boundaries.pop_back();
  fluctus::write_solution(path, input, steps);
}

}  // namespace fluctus

#include "fluctus/solver.hpp"

#include "callbacks.hpp"
#include "fluctus/fluctus.hpp"
#include "mesh/source.hpp"
#include "outputs/surface.hpp"
#include "studies/design/mesh_motion.hpp"
#include "studies/kept_case.hpp"
#include "studies/results/json.hpp"

namespace fluctus {

struct Solver::Parts {
  Parts(Settings settings, const Mesh* mesh, const OnNote& on_note)
      : callbacks({}, on_note), kept(std::move(settings), mesh, callbacks) {}

  Callbacks callbacks;  ///< of the call under way
  KeptCase kept;
};

Solver::Solver(const Case& flow_case, const OnNote& on_note)
    : parts_(std::make_unique<Parts>(settings_in(flow_case), nullptr, on_note)) {}
Solver::Solver(const Case& flow_case, const Mesh& mesh, const OnNote& on_note)
    : parts_(std::make_unique<Parts>(without_mesh(settings_in(flow_case)), &mesh, on_note)) {}
Solver::Solver(Solver&& other) noexcept = default;
Solver& Solver::operator=(Solver&& other) noexcept = default;
Solver::~Solver() = default;

Result Solver::solve(const Condition& condition, const OnStep& on_step, const OnNote& on_note) {
  parts_->callbacks = {on_step, on_note};
  return parts_->kept.solve(condition.mach, condition.alpha, condition.cl);
}

std::vector<Gradient> Solver::gradient(const std::vector<std::string>& of, const OnWait& on_wait) {
  parts_->callbacks = {{}, {}, on_wait};
  return parts_->kept.gradients(of);
}

Solver::Solver(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}

Solver Solver::moved(const std::vector<Point>& points) const {
  if (points.size() != mesh().points.size())
    throw InputError(fmt::format("the mesh has {} points, and {} were given", mesh().points.size(), points.size()));
  if (const std::optional<Point> place = tangled_place(mesh(), points))
    throw InputError("these points fold the cell near " + describe_point(*place, mesh().dimension));
  Mesh other = mesh();
  other.points = points;
  Settings settings = without_mesh(parts_->kept.setup().settings());
  settings.restart.clear();
  settings.adapt = {};
  auto parts = std::make_unique<Parts>(std::move(settings), &other, OnNote());
  parts->kept.start_from(parts_->kept);
  return Solver(std::move(parts));
}

std::vector<Gradient> gradient(const Case& flow_case, const std::vector<std::string>& of) {
  Solver solver(flow_case);
  if (const Result result = solver.solve(); !result.converged())
    throw Error("the flow has not converged: " + result.message);
  return solver.gradient(of);
}

void Solver::reset() { parts_->kept.reset(); }
void Solver::release() { parts_->kept.release(); }

const Mesh& Solver::mesh() const { return parts_->kept.setup().mesh(); }

std::vector<WallNodes> Solver::walls() const {
  const Setup& setup = parts_->kept.setup();
  std::vector<WallNodes> walls;
  for (auto& [boundary, nodes] : nodes_of_walls(setup.mesh(), setup.problem()))
    walls.push_back({setup.boundary_labels()[boundary], std::move(nodes)});
  return walls;
}

std::string Solver::summary(const Result& result) const { return summary_json(parts_->kept.summary(result)); }
void Solver::save(const Result& result, const std::string& folder) { parts_->kept.save(result, folder); }

}  // namespace fluctus

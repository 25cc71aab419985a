#include "fluctus/solver.hpp"

#include "callbacks.hpp"
#include "driver/json.hpp"
#include "driver/kept_case.hpp"
#include "post/surface.hpp"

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

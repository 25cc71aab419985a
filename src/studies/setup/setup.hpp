#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "case/settings/settings.hpp"
#include "mesh/face_shares.hpp"
#include "mesh/formats/solution_file.hpp"
#include "outputs/report/report.hpp"
#include "studies/setup/context.hpp"

namespace fluctus {

/// Reads or makes the mesh that the settings name.
Mesh load_mesh(const Settings& settings, std::vector<std::string>& notes);

/// Gives every rank the settings of rank 0.
void broadcast(Communicator& communicator, Settings& settings);

/// A case with its mesh loaded and every default resolved, from which solvers are made. As an observer it passes
/// everything on to the listener, and keeps the notes for the report.
class Setup : public Observer {
 public:
  /// Collective; the settings of rank 0 count. `given` is a mesh to use instead of the one that they name.
  Setup(Settings settings, const Context& context, const Mesh* given = nullptr);

  /// Collective. A solver that starts from solver.restart, if that is set. With several ranks the mesh is then dropped.
  [[nodiscard]] std::unique_ptr<FlowSolver> make_solver(const Method& method);

  /// Collective. Starts a solver from solver.restart.
  void restart(FlowSolver& solver, const Method& method);

  bool step(const Step& step) override { return context_.listener.step(step); }
  bool goes_on() override { return context_.listener.goes_on(); }
  void note(const std::string& text) override;

  [[nodiscard]] const Context& context() const { return context_; }
  [[nodiscard]] const Settings& settings() const { return settings_; }
  [[nodiscard]] Settings& settings() { return settings_; }
  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] int dimension() const { return mesh_.dimension; }

  /// For the solvers that are made from now on.
  void set_free_stream(double mach, double alpha);

  // On rank 0 only.

  /// With every boundary face in one boundary. Loads it again if it was dropped.
  [[nodiscard]] const Mesh& mesh() const;
  void drop_mesh_if_distributed();
  /// Takes another mesh with the same boundaries, and never drops it.
  void replace_mesh(Mesh mesh);
  /// The problem on such a mesh.
  [[nodiscard]] Problem problem_on(const Mesh& mesh) const;
  [[nodiscard]] std::size_t node_count() const { return node_count_; }
  /// These two outlive a dropped mesh.
  [[nodiscard]] const std::vector<SurfaceShare>& surface() const { return surface_; }
  [[nodiscard]] const std::vector<std::string>& boundary_labels() const { return labels_; }
  /// Why a boundary has its type; empty if the user gave it.
  [[nodiscard]] std::string_view reason_for_type(std::size_t boundary) const { return reasons_[boundary]; }
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }
  [[nodiscard]] const std::vector<MeasuredPoints>& measured() const { return measured_; }
  /// With the sets of the input alone.
  void write_solution(const std::filesystem::path& path, std::span<const Snapshot> steps) const;
  [[nodiscard]] Mesh with_input_sets(Mesh mesh) const;

 private:
  void load(std::vector<std::string>& notes) const;
  /// Returns the periodic boundaries.
  std::vector<Seam> fit_to_mesh();

  const Context& context_;
  Settings settings_;
  const Mesh* given_;
  Problem problem_;
  std::vector<std::string_view> reasons_;
  std::vector<SurfaceShare> surface_;
  std::vector<std::string> labels_;
  std::vector<std::string> notes_;
  std::vector<MeasuredPoints> measured_;
  std::size_t node_count_ = 0;
  mutable Mesh mesh_;
  mutable bool last_is_unassigned_ = false;
  bool is_replaced_ = false;
};

}  // namespace fluctus

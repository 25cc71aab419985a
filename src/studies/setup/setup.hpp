#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "case/settings/settings.hpp"
#include "mesh/face_shares.hpp"
#include "mesh/formats/sliced_file.hpp"
#include "mesh/formats/solution_file.hpp"
#include "outputs/report/report.hpp"
#include "studies/setup/context.hpp"

namespace fluctus {

/// Reads or makes the mesh that the settings name.
Mesh load_mesh(const Settings& settings, std::vector<std::string>& notes);

/// Gives every rank the settings of rank 0.
void broadcast(Communicator& communicator, Settings& settings);

/// Whether rank 0 needs the whole mesh, or several ranks may each read a slice of an Exodus file.
enum class Holding : std::uint8_t { whole, slices };

/// Collective. For a command that makes one solver, unless it adapts the mesh.
Holding holding_for(const Settings& settings, Communicator& communicator);

/// A case with its mesh loaded and every default resolved, from which solvers are made. As an observer it passes
/// everything on to the listener, and keeps the notes for the report.
class Setup : public Observer {
 public:
  /// Collective; the settings of rank 0 count. `given` is a mesh to use instead of the one that they name.
  Setup(Settings settings, const Context& context, const Mesh* given = nullptr, Holding holding = Holding::whole);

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

  [[nodiscard]] bool is_sliced() const { return sliced_ != nullptr; }
  /// Writes with the sets of the input alone. Of a mesh in slices, all ranks call it with their fields; otherwise the
  /// others may. Rank 0 alone needs the path, and it alone throws.
  void write_solution(const std::filesystem::path& path, std::span<const Snapshot> steps) const;

  // On rank 0 only.

  /// With every boundary face in one boundary. Loads it again if it was dropped. Of a mesh in slices, the skin.
  [[nodiscard]] const Mesh& mesh() const;
  void drop_mesh_if_distributed();
  /// Takes another mesh with the same boundaries, and never drops it.
  void replace_mesh(Mesh mesh);
  /// Takes the whole mesh instead of the skin, from a solution just written. Returns that file's like of these fields.
  std::vector<Field> hold_whole(const std::filesystem::path& solution, std::vector<Field> fields);
  /// The problem on such a mesh.
  [[nodiscard]] Problem problem_on(const Mesh& mesh) const;
  [[nodiscard]] const MeshSize& size() const { return size_; }
  /// These two outlive a dropped mesh.
  [[nodiscard]] const std::vector<SurfaceShare>& surface() const { return surface_; }
  [[nodiscard]] const std::vector<std::string>& boundary_labels() const { return labels_; }
  /// Why a boundary has its type; empty if the user gave it.
  [[nodiscard]] std::string_view reason_for_type(std::size_t boundary) const { return reasons_[boundary]; }
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }
  [[nodiscard]] const std::vector<MeasuredPoints>& measured() const { return measured_; }
  [[nodiscard]] Mesh with_input_sets(Mesh mesh) const;

 private:
  void load(std::vector<std::string>& notes) const;
  /// Collective. Leaves the mesh unread if it does not lend itself to that.
  void load_slices(std::vector<std::string>& notes);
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
  MeshSize size_;
  std::unique_ptr<SlicedFile> sliced_;
  mutable Mesh mesh_;
  mutable bool last_is_unassigned_ = false;
  bool is_replaced_ = false;
};

}  // namespace fluctus

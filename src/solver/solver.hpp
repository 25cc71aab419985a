#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "base/parallel/communicator.hpp"
#include "case/method.hpp"
#include "case/problem.hpp"
#include "fluctus/mesh.hpp"
#include "fluctus/result.hpp"

namespace fluctus {

struct MeshSlice;

/// Follows a solve. Every rank makes the same calls in the same order, so they may use the solver's collective calls.
class Observer {
 public:
  virtual ~Observer() = default;
  /// Returns whether to go on. The solve stops on all ranks if any says no.
  virtual bool step(const Step& /*step*/) { return true; }
  /// Asked now and then during long work that takes no steps.
  virtual bool goes_on() { return true; }
  /// A change of course that the user should hear of, such as a return to the last good state.
  virtual void note(const std::string& /*text*/) {}
};

std::vector<std::string> equation_names();
std::vector<std::string> scheme_names();
/// Whether the flow's equations are those of a gas, with a free stream and forces.
bool describes_gas(const Flow& flow);

/// How the finest level is spread over the ranks. Each count is the greatest on any rank.
struct RankLoad {
  int ranks = 1;
  int distributed_levels = 0;  ///< every rank holds the coarser ones whole
  std::vector<int> holders{};  ///< of each level of a mesh in slices: how many ranks
  Index owned = 0;
  Index ghosts = 0;
  int neighbours = 0;
};

/// One output to differentiate.
struct AdjointRequest {
  std::string name;
  Forces weights;  ///< of CL, CD and CM in it
  /// On rank 0, each node's adjoint unknowns: those to start from, if there are any, and afterwards the solution.
  std::vector<double> adjoint{};
};

/// "cl", "cd" or "cm". Throws InputError for another name.
AdjointRequest request_for(const std::string& name);

/// Solves one problem on one mesh, at one flight condition after another. All calls are collective.
/// Meshes and fields are given and returned on rank 0, and are empty elsewhere. But of a mesh in slices, rank 0 has
/// only the skin, and results hold the fields there; fields() and restart() then deal in each rank's slice.
class FlowSolver {
 public:
  /// The mesh is prepared (mesh/prepare.hpp), and each boundary face is in exactly one of its boundaries. The solver
  /// keeps no reference to it. Throws InputError, on every rank, for settings that do not go together.
  FlowSolver(const Mesh& mesh, const Problem& problem, const Method& method, Communicator& communicator,
             const MeshSlice* slice = nullptr);
  ~FlowSolver();
  FlowSolver(const FlowSolver&) = delete;
  FlowSolver& operator=(const FlowSolver&) = delete;

  /// Node counts, finest first.
  [[nodiscard]] std::vector<std::int64_t> levels() const;
  [[nodiscard]] int threads() const;
  [[nodiscard]] RankLoad rank_load() const;
  /// For each coarse level, the agglomerate that holds each node of the mesh. Empty in 3D and with several ranks.
  [[nodiscard]] std::vector<std::vector<Index>> agglomerates() const;

  /// Changes the free stream; the next solve starts from the present solution.
  void set_free_stream(double mach, double alpha);
  /// The next solves find the angle that gives this lift or, without one, keep the angle.
  void set_target_lift(std::optional<double> cl);
  /// The next solve starts from the initial state again.
  void reset();
  /// The next solve starts from these fields, named as fields() names them. Throws InputError if one is missing or
  /// holds an impossible value.
  void restart(const std::vector<Field>& fields, double time = 0);

  /// The result holds the last good state's fields, whatever its status.
  Result solve(Observer& observer);
  /// The present solution, as solution.exo holds it.
  [[nodiscard]] std::vector<Field> fields() const;

  /// Of the present solution at its angle, on the mesh that the solver was made from with `keeps_cells`. The points'
  /// derivatives are on rank 0. Throws InputError if the flow has no forces to differentiate.
  std::vector<Gradient> gradients(const Mesh& mesh, std::span<AdjointRequest> requests, double tolerance,
                                  Observer& observer);

  /// The present forces' output plus the adjoint times the residual: to second order, what it would be if the flow had
  /// converged. The request's adjoint is for this mesh.
  [[nodiscard]] double corrected(const AdjointRequest& request);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace fluctus

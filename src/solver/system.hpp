#pragma once

#include <deque>

#include "mesh/slice.hpp"
#include "multigrid/level.hpp"
#include "multigrid/width.hpp"
#include "schemes/discretisation.hpp"
#include "schemes/instances/registry.hpp"

namespace fluctus {

/// Where the far field's vortex stands in the walls' bounding box, in shares of its sides.
inline constexpr std::array vortex_place{0.25, 0.5};

std::vector<int> no_slip_walls(const Problem& problem);
/// Of each rank. A small mesh takes fewer.
int most_threads(const Method& method, const Communicator& communicator);

/// The discrete equations on all levels with their present state. All calls are collective.
class System {
 public:
  /// With a slice, the mesh is the skin.
  System(const Mesh& mesh, const Problem& problem, const Method& method, Communicator& communicator,
         const MeshSlice* slice = nullptr);
  /// With a set of equations that need not be registered.
  System(const Mesh& mesh, Problem problem, const Method& method, Communicator& communicator, const EquationSet& set,
         const MeshSlice* slice = nullptr);
  ~System();
  System(const System&) = delete;
  System& operator=(const System&) = delete;

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const Domain& domain() const { return domain_; }
  [[nodiscard]] Communicator& communicator() const { return communicator_; }
  [[nodiscard]] bool is_gas() const { return is_gas_; }
  /// Finest first.
  [[nodiscard]] std::deque<mg::Level>& levels() { return levels_; }
  [[nodiscard]] mg::Level& fine() { return levels_.front(); }
  [[nodiscard]] const mg::Level& fine() const { return levels_.front(); }
  [[nodiscard]] Discretisation& equations(int level = 0) const { return *equations_[level]; }
  [[nodiscard]] const Recipe& recipe() const { return recipe_; }

  /// Keeps the state.
  void set_free_stream(double mach, double alpha);
  /// The same for the finest level's residual alone, for a moment.
  void shift_free_stream(double mach, double alpha);
  /// Throws InputError if the problem's initial state is impossible.
  void set_initial_state();

  /// Runs a start on the coarse levels without friction, and then adds boundary layers to a viscous flow.
  void start_inviscid(const std::function<void()>& start);

  /// Updates the finest level's residual, and gives the residual drop, the forces and the supersonic points.
  Step measure();
  /// What the tolerance is held against, at the state last measured: the residual drop, unless another equation lags
  /// far behind the first on its own scale.
  [[nodiscard]] double governing_drop() const;
  /// Below this residual drop there is only round-off.
  [[nodiscard]] double round_off_drop() const { return round_off_ / references_[0]; }
  /// Whether a residual that has stopped falling at this drop has done so for round-off.
  [[nodiscard]] bool is_round_off(double drop) const { return drop < 10 * round_off_drop(); }
  /// The shortest time that a fine-level residual has taken.
  [[nodiscard]] double residual_seconds() const { return residual_seconds_; }
  /// At the state last measured.
  [[nodiscard]] std::vector<double> outflows() const;
  /// Where the last residual measured is largest, or not finite, as text.
  [[nodiscard]] std::string worst_place() const;
  /// The first place where the state is impossible, as text; empty if there is none.
  [[nodiscard]] std::string inadmissible_place() const;

 private:
  using PerEquation = std::array<double, mg::max_width>;

  [[nodiscard]] PerEquation sums_of_squares();
  void measure_free_stream();
  /// The coordinates of the node of the rank whose score is highest.
  [[nodiscard]] std::string place_of(Index node, double score) const;

  Problem problem_;
  Communicator& communicator_;
  bool is_gas_ = false;
  Recipe recipe_;
  Domain domain_;
  std::vector<std::unique_ptr<Halo>> halos_;
  std::vector<std::unique_ptr<Discretisation>> equations_;
  std::deque<mg::Level> levels_;
  std::vector<PerEquation> partial_sums_;
  PerEquation references_{};  ///< the residuals that drops are measured from
  PerEquation drops_{};
  double round_off_ = 0;
  double residual_seconds_ = 1e30;
};

}  // namespace fluctus

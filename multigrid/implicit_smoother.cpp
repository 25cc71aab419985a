#include <algorithm>
#include <optional>
#include <span>

#include "multigrid/smoother.hpp"
#include "multigrid/sweeps.hpp"

namespace fluctus::mg {
namespace {

/// A stage removes the error for which the residual is 1 / weight times the Jacobian's. Heavy stages speed up the
/// smooth waves that the Jacobian overdamps, and need the light ones to hold down the short waves.
constexpr std::array fine_weights{0.55, 1.7, 0.85, 1.3};
constexpr std::array coarse_weights{1.0};
/// A further sweep costs a tenth of a stage. On the finest level two more pay, most of all on stretched cells.
constexpr int fine_sweeps = 3;
constexpr int coarse_sweeps = 1;
/// Threads see each other's values only from the second sweep on. That pays in 3D, where many nodes lie at their cuts.
/// Between ranks it would cost a message.
constexpr int coarse_sweeps_of_threads = 2;
/// Of every stage, for unknowns that are solved for apart. More lets them and the rest overshoot in turn.
constexpr double loose_weight = 0.45;

// The guard. Where the state moves far, no linearisation holds and heavy stages overshoot.
/// The weight that is safe at a moving shock.
constexpr double safe_weight = 0.6;
/// Stages are held to it when one of weight 1 changes a node by this share. Less is safer, and slows the start.
constexpr double unsafe_change = 0.3;
/// After this much change within a step, its next stage takes a new Jacobian.
constexpr double stale_drift = 0.3;

int sweeps_on_coarse(const Level& level) {
  const bool is_shared = level.grid.ranges.size() > 1 && !level.is_distributed();
  return is_shared && level.grid.dimension == 3 ? coarse_sweeps_of_threads : coarse_sweeps;
}

class ImplicitSmoother final : public Smoother {
 public:
  ImplicitSmoother(Level& level, bool finest)
      : level_(level),
        weights_(finest ? std::span<const double>(fine_weights) : coarse_weights),
        sweeps_per_stage_(finest ? fine_sweeps : sweeps_on_coarse(level)) {
    make_matrix();
    if (finest && level.equations.loose_width() > 0) loose_.emplace(level, level.equations.loose_width(), false);
  }

  // A stage solves (V / dt + stiffness * J) du = -r, divided by the stiffness so that J needs no scaling.
  void prepare(double cfl) override {
    cfl_ = cfl;
    if (main_->matrix.is_packed() && !level_.equations.suits_packed_blocks())
      make_matrix();  // the free stream has changed
    level_.equations.jacobian(level_.u.data(), cfl * level_.equations.stiffness(), main_->matrix);
    main_->sweeps->factor();
    if (!loose_) return;
    level_.equations.loose_jacobian(cfl, loose_->matrix);
    loose_->sweeps->factor();
  }

  void step(double share) override {
    for (std::size_t stage = 0; stage < weights_.size(); ++stage) {
      if (stage > 0) level_.update_residual();
      if (level_.equations.drift() > stale_drift) prepare(cfl_);
      main_->sweeps->solve(level_.r.data(), level_.r.data(), level_.width, sweeps_per_stage_);
      const double weight = std::min(weights_[stage], heaviest_weight());
      const double scale = -share * weight / level_.equations.stiffness();
      if (loose_) solve_loose(-share * loose_weight / scale);
      unit_change_ = level_.equations.advance(level_.u.data(), level_.r.data(), scale, level_.u.data()) / weight;
    }
  }

 private:
  struct Linear {
    Linear(const Level& level, int width, bool is_packed)
        : matrix(level.grid, width, is_packed), sweeps(sweeps_in_place(level, matrix)) {}
    BlockMatrix matrix;
    std::unique_ptr<Relaxation> sweeps;
  };

  void make_matrix() {
    main_.emplace(level_, level_.width - level_.equations.loose_width(), level_.equations.suits_packed_blocks());
  }

  /// Their Jacobian is nearly exact, so `factor` takes the stage's weight off them again.
  void solve_loose(double factor) {
    const std::size_t width = level_.width;
    double* values = level_.r.data() + main_->matrix.width();
    loose_->sweeps->solve(values, values, width, fine_sweeps);
    for_each_range(level_.grid.ranges, [&](Range range) {
      for (std::size_t i = range.begin; i < static_cast<std::size_t>(range.end); ++i) {
        for (int k = 0; k < loose_->matrix.width(); ++k) values[i * width + k] *= factor;
      }
    });
  }

  [[nodiscard]] double heaviest_weight() const {
    return safe_weight + 2 * std::max(0.0, 1 - unit_change_ / unsafe_change);
  }

  Level& level_;
  std::optional<Linear> main_;
  std::optional<Linear> loose_;
  std::span<const double> weights_;
  int sweeps_per_stage_;
  double cfl_ = 1;
  double unit_change_ = 1;  ///< the greatest relative change in the last stage, for a weight of 1
};

}  // namespace

std::unique_ptr<Smoother> make_implicit_smoother(Level& level, bool finest) {
  return std::make_unique<ImplicitSmoother>(level, finest);
}

}  // namespace fluctus::mg

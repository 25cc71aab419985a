#include <span>

#include "multigrid/smoother.hpp"

namespace fluctus::mg {
namespace {

struct Stage {
  double alpha;  ///< the share of the time step
  double beta;   ///< the share of fresh dissipation
};

constexpr std::array<Stage, 4> four_stages{{{1.0 / 3, 1}, {4.0 / 15, 0.5}, {5.0 / 9, 0}, {1, 0}}};
constexpr std::array<Stage, 5> five_stages{{{0.25, 1}, {1.0 / 6, 0}, {0.375, 0.56}, {0.5, 0}, {1, 0.44}}};

/// These halve the short waves. More would also weaken the damping of those waves.
constexpr std::array smoothing_shares{0.5, 0.58};
/// How much longer that makes the time step. Up to 2 is stable, but not at bow shocks or with limiters.
constexpr double smoothing_gain = 1.625;

class ExplicitSmoother final : public Smoother {
 public:
  ExplicitSmoother(Level& level, int stages, bool residual_smoothing)
      : level_(level),
        stages_(stages == 4 ? std::span<const Stage>(four_stages) : std::span<const Stage>(five_stages)),
        smooths_(residual_smoothing),
        start_(level.make_vector()),
        radii_(level.grid.nodes()),
        convection_(level.make_vector()),
        dissipation_(level.make_vector()) {}

  void prepare(double cfl) override {
    cfl_ = cfl;
    level_.equations.radii(level_.u.data(), radii_.data());
  }

  void step(double share) override {
    level_.copy(level_.u, start_);
    for (const Stage& stage : stages_) {
      evaluate(stage.beta, &stage == &stages_.front());
      const int width = level_.width;
      for_each_range(level_.grid.ranges, [&](Range range) {
        for (std::size_t i = range.begin; i < static_cast<std::size_t>(range.end); ++i) {
          const double step = 1 / radii_[i];
          for (std::size_t k = i * width; k < (i + 1) * width; ++k)
            level_.r[k] = step * (convection_[k] + dissipation_[k]);
        }
      });
      level_.equations.precondition(level_.r.data());
      if (smooths_) level_.smooth(level_.r, smoothing_shares);
      level_.equations.advance(start_.data(), level_.r.data(), -share * stage.alpha * cfl_, level_.u.data());
    }
  }

 private:
  /// The forcing counts as dissipation; being constant, it passes through the blend unchanged.
  void evaluate(double beta, bool residual_is_current) {
    if (beta == 0) {
      level_.exchange(level_.u);
    } else if (!residual_is_current) {
      level_.update_residual();
    }
    level_.equations.convection(level_.u.data(), convection_.data());
    if (beta == 0) return;
    level_.for_each_entry([&](std::size_t k) {
      const double fresh = level_.r[k] - convection_[k];
      dissipation_[k] = beta == 1 ? fresh : beta * fresh + (1 - beta) * dissipation_[k];
    });
  }

  Level& level_;
  std::span<const Stage> stages_;
  bool smooths_;
  Vector start_;
  double cfl_ = 1;
  std::vector<double> radii_;
  Vector convection_;
  Vector dissipation_;
};

}  // namespace

std::unique_ptr<Smoother> make_explicit_smoother(Level& level, int stages, bool residual_smoothing) {
  return std::make_unique<ExplicitSmoother>(level, stages, residual_smoothing);
}

double explicit_cfl(int stages, bool residual_smoothing) {
  return (stages == 4 ? 2.2 : 3.2) * (residual_smoothing ? smoothing_gain : 1);
}

}  // namespace fluctus::mg

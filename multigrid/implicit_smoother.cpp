#include <span>

#include "multigrid/linear_cycle.hpp"
#include "multigrid/smoother.hpp"

namespace fluctus::mg {
namespace {

constexpr std::array<double, 3> three_stages{0.15, 0.4, 1};
constexpr int sweeps_per_stage = 2;

class ImplicitSmoother final : public Smoother {
 public:
  ImplicitSmoother(Level& level, bool finest)
      : level_(level),
        matrix_(level.grid, level.width),
        sweeps_(Sweeps::in_place(level.grid, matrix_, level.halo)),
        radii_(level.grid.nodes()),
        stages_(std::span(three_stages).last(finest ? 3 : 1)) {}

  // The step solves (V / dt + stiffness * J) du = -r, divided by the stiffness so that J needs no scaling.
  void prepare(double cfl) override {
    assemble_implicit_step(level_, cfl * level_.equations.stiffness(), matrix_, radii_);
    sweeps_.factor();
  }

  void step(double share) override {
    // The stages leave their states in `u`, so the two vectors trade places instead of being copied.
    std::swap(level_.u, level_.start);
    for (std::size_t stage = 0; stage < stages_.size(); ++stage) {
      if (stage > 0) level_.update_residual();
      sweeps_.solve(level_.r.data(), level_.r.data(), sweeps_per_stage);
      const double scale = -share * stages_[stage] / level_.equations.stiffness();
      level_.equations.advance(level_.start.data(), level_.r.data(), scale, level_.u.data());
    }
  }

 private:
  Level& level_;
  BlockMatrix matrix_;
  Sweeps sweeps_;
  std::vector<double> radii_;
  std::span<const double> stages_;
};

}  // namespace

std::unique_ptr<Smoother> make_implicit_smoother(Level& level, bool finest) {
  return std::make_unique<ImplicitSmoother>(level, finest);
}

}  // namespace fluctus::mg

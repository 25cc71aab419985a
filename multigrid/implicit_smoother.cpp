#include "base/knob.hpp"
#include "multigrid/smoother.hpp"
#include "multigrid/sweeps.hpp"

namespace fluctus::mg {
namespace {

class ImplicitSmoother final : public Smoother {
 public:
  ImplicitSmoother(Level& level, bool finest)
      : level_(level),
        matrix_(level.grid, level.width),
        sweeps_(level.grid, matrix_, level.halo),
        radii_(level.grid.nodes()),
        finest_(finest) {
    stages_ = {1.0};
    const int n = finest ? KNOB(st, 3) : KNOB(cst, 1);
    if (n == 3) stages_ = {KNOB(a1, 0.15), KNOB(a2, 0.4), 1.0};
    if (n == 2) stages_ = {KNOB(b1, 0.35), 1.0};
    if (n == 4) stages_ = {0.0833, 0.2069, 0.4265, 1.0};
  }

  // The step solves (V / dt + stiffness * J) du = -r, divided by the stiffness so that J needs no scaling.
  void prepare(double cfl) override {
    level_.equations.jacobian(level_.u.data(), matrix_, radii_.data());
    const double shift = 1 / (cfl * level_.equations.stiffness());
    const int width = level_.width;
    for_each_range(level_.grid.ranges, [&](Range range) {
      for (Index i = range.begin; i < range.end; ++i) {
        for (int k = 0; k < width; ++k) matrix_.block(i)[k * (width + 1)] += static_cast<float>(shift * radii_[i]);
      }
    });
    sweeps_.factor(finest_ ? KNOB(fill, 1) : KNOB(cfill, 1));
  }

  void step() override {
    // The stages leave their states in `u`, so the two vectors trade places instead of being copied.
    std::swap(level_.u, level_.start);
    for (std::size_t stage = 0; stage < stages_.size(); ++stage) {
      if (stage > 0) level_.update_residual();
      sweeps_.solve(level_.r.data(), level_.r.data(), finest_ ? KNOB(sw, 2) : KNOB(csw, 2));
      const double scale = -stages_[stage] / level_.equations.stiffness();
      level_.equations.advance(level_.start.data(), level_.r.data(), scale, level_.u.data());
    }
  }

 private:
  Level& level_;
  BlockMatrix matrix_;
  Sweeps sweeps_;
  std::vector<double> radii_;
  std::vector<double> stages_;
  bool finest_;
};

}  // namespace

std::unique_ptr<Smoother> make_implicit_smoother(Level& level, bool finest) {
  return std::make_unique<ImplicitSmoother>(level, finest);
}

}  // namespace fluctus::mg

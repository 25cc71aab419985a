#include "multigrid/cycle.hpp"

namespace fluctus::mg {
namespace {

/// Once a state has changed by this share, the next step takes a new Jacobian. Less costs time, and more costs cycles.
constexpr double tolerable_drift = 0.1;

}  // namespace

Cycle::Cycle(std::deque<Level>& levels, MakeSmoother make_smoother, Communicator& communicator)
    : levels_(levels), make_smoother_(std::move(make_smoother)), restricted_(levels.size()) {
  make_smoothers();
  for (std::size_t l = 1; l < levels.size(); ++l) {
    transfers_.emplace_back(levels[l - 1], levels[l], communicator);
    levels[l].forcing = levels[l].make_vector();
    restricted_[l] = levels[l].make_vector();
  }
}

void Cycle::make_smoothers() {
  for (Level& level : levels_) smoothers_.push_back(make_smoother_(level, smoothers_.empty()));
  prepared_.assign(levels_.size(), false);
}

void Cycle::run_from(int top, const CycleControl& control) {
  if (smoothers_.empty()) make_smoothers();
  if (control.prepare) std::fill(prepared_.begin(), prepared_.end(), false);
  visit(top, control);
}

void Cycle::smooth(int l, const CycleControl& control) {
  if (!prepared_[l] || levels_[l].equations.drift() > tolerable_drift) smoothers_[l]->prepare(control.cfl);
  prepared_[l] = true;
  smoothers_[l]->step(control.step_share);
}

void Cycle::visit(int l, const CycleControl& control) {  // NOLINT(misc-no-recursion)
  Level& level = levels_[l];
  smooth(l, control);
  if (l + 1 >= control.levels) return;

  Level& coarse = levels_[l + 1];
  level.update_residual();
  restrict_state(l);
  coarse.exchange(coarse.u);
  coarse.equations.residual(coarse.u.data(), coarse.forcing.data());
  transfers_[l].sum(level.r, coarse.r);
  coarse.for_each_entry([g = coarse.forcing.data(), r = coarse.r.data()](std::size_t k) { g[k] = r[k] - g[k]; });
  for (int pass = 0; pass < control.visits + (l == 0 ? control.more_visits : 0); ++pass) {
    if (pass > 0) coarse.update_residual();
    visit(l + 1, control);
  }
  correct(l, control);
  if (l < control.first_step_up) return;
  level.update_residual();
  smooth(l, control);
}

void Cycle::restrict_state(int l) {
  Level& coarse = levels_[l + 1];
  transfers_[l].average(levels_[l].u, coarse.u);
  coarse.copy(coarse.u, restricted_[l + 1]);
}

void Cycle::correct(int l, const CycleControl& control) {
  Level& level = levels_[l];
  Level& coarse = levels_[l + 1];
  coarse.for_each_entry([change = coarse.r.data(), now = coarse.u.data(),
                         before = restricted_[l + 1].data()](std::size_t k) { change[k] = now[k] - before[k]; });
  transfers_[l].interpolate(coarse.r, level.r);
  level.equations.advance(level.u.data(), level.r.data(), control.damping, level.u.data());
}

void Cycle::start_from_coarse_levels(CycleControl control, int cycles, double cfl_growth) {
  const double first_cfl = control.cfl;
  control.prepare = true;
  for (int l = 0; l + 1 < control.levels; ++l) restrict_state(l);
  for (int top = control.levels - 1; top > 0; --top) {
    Level& level = levels_[top];
    std::fill(level.forcing.begin(), level.forcing.end(), 0);
    for (int k = 0; k < cycles; ++k) {
      control.cfl = first_cfl * std::pow(cfl_growth, k);
      level.update_residual();
      run_from(top, control);
    }
    // States are interpolated whole: the mean of admissible states is admissible, however far they have moved.
    Level& finer = levels_[top - 1];
    transfers_[top - 1].interpolate(level.u, finer.u);
    finer.equations.advance(finer.u.data(), finer.u.data(), 0, finer.u.data());
  }
}

}  // namespace fluctus::mg

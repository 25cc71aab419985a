#include "solver/cycles.hpp"

#include <fmt/core.h>

#include <cmath>

namespace fluctus {
namespace {

/// One step on the way from fast to safe.
struct Caution {
  double implicit_cfl;  ///< at most
  double step_share;    ///< a limiter or a switch can be stiffer than any Jacobian of ours, whatever the Courant number
  double damping;
  int most_levels;
  const char* description;
};

constexpr int all = 99;
constexpr std::array<Caution, 4> cautions{{
    {1e9, 1, 1, all, ""},
    {50, 0.65, 0.7, 4, "shorter steps and damped corrections from at most 4 levels"},
    {15, 0.45, 0.5, 2, "still shorter steps and at most 2 levels"},
    {4, 0.3, 0, 1, "the shortest steps on the finest level alone"},
}};

constexpr int usual_acceleration_depth = 8;
constexpr double usual_implicit_cfl = 1000;
/// Cycles between Jacobians, unless the state drifts.
constexpr int jacobian_lag = 10;
/// The first cycles are too far from linear to be accelerated.
constexpr int unaccelerated_cycles = 2;
/// So is one in which a state doubles, as when a strong shock crosses a node.
constexpr double nonlinear_drift = 1;
/// A bow shock finds its place at first order, where it cannot overshoot.
constexpr int first_order_cycles = 5;
/// A start from the coarse levels that raises the residual so much has diverged.
constexpr double ruinous_growth = 100;

}  // namespace

Cycles::Cycles(System& system, const MultigridOptions& options)
    : system_(system),
      options_(options),
      cycle_(
          system.levels(),
          [&](mg::Level& level, bool finest) {
            return is_implicit() ? mg::make_implicit_smoother(level, finest)
                                 : mg::make_explicit_smoother(level, options.stages, options.residual_smoothing);
          },
          system.communicator()),
      best_(system.fine().make_vector()) {}

int Cycles::usual_limit() const { return 20 * patience(); }

int Cycles::patience() const { return (is_implicit() ? 25 : 150) * (system_.levels().size() > 2 ? 1 : 20); }

mg::CycleControl Cycles::control() const {
  const Caution& caution = cautions[caution_];
  mg::CycleControl control{.step_share = caution.step_share,
                           .visits = options_.cycle == CycleKind::w ? 2 : 1,
                           .levels = std::min(count_of(system_.levels()), caution.most_levels),
                           .damping = caution.damping};
  if (is_implicit()) {
    const bool strong_shocks = system_.problem().flow.has_strong_shocks();
    const double highest = std::min(options_.cfl.value_or(usual_implicit_cfl), caution.implicit_cfl);
    const double ramp = (strong_shocks ? 10.0 : 20.0) / (1 + 2 * caution_) *
                        std::pow(caution_ == 0 ? 2 : 1.2, std::min(since_start_, 100));
    control.cfl = std::min(ramp, highest);
    // The sweeps remove a correction's jumps at no cost, unless a strong shock turns them into negative pressure.
    control.smooth = caution_ > 0 || strong_shocks;
    control.prepare = ramp < 2 * highest || since_prepared_ >= jacobian_lag;
  } else {
    control.cfl = options_.cfl.value_or(mg::explicit_cfl(options_.stages, options_.residual_smoothing));
  }
  return control;
}

void Cycles::set_first_order(int cycles) {
  first_order_left_ = cycles;
  system_.equations().use_first_order(cycles > 0);
}

void Cycles::restart_counts(const Step& step) {
  if (anderson_) anderson_->clear();
  trouble_.clear();
  since_milestone_ = 0;
  milestone_drop_ = step.residual_drop;
}

Step Cycles::begin(bool cold) {
  if (const int depth = options_.acceleration.value_or(usual_acceleration_depth); depth > 0 && !anderson_)
    anderson_.emplace(system_.fine(), depth, system_.communicator());
  caution_ = 0;
  since_start_ = 0;
  since_prepared_ = 0;
  set_first_order(0);
  mg::Level& fine = system_.fine();
  fine.copy(fine.u, best_);
  Step step = system_.measure();
  const double first_drop = std::max(step.residual_drop, 1.0);
  if (cold && step.residual_drop > system_.round_off_drop()) {
    if (options_.coarse_start)
      cycle_.start_from_coarse_levels(control(), is_implicit() ? 4 : 10, is_implicit() ? 2 : 1);
    if (system_.problem().flow.has_strong_shocks()) set_first_order(first_order_cycles);
    step = system_.measure();
    if (!(step.residual_drop < ruinous_growth * first_drop)) step = return_to_best();
  }
  best_drop_ = step.residual_drop;
  restart_counts(step);
  return step;
}

Step Cycles::return_to_best() {
  system_.fine().copy(best_, system_.fine().u);
  return system_.measure();
}

void Cycles::keep_if_best(const Step& step) {
  if (step.residual_drop >= best_drop_) return;
  system_.fine().copy(system_.fine().u, best_);
  best_drop_ = step.residual_drop;
}

Cycles::Health Cycles::cycle(Progress& progress) {
  const mg::CycleControl now = control();
  const bool accelerated = anderson_ && since_start_ >= unaccelerated_cycles && !at_first_order();
  if (accelerated) anderson_->before_step();
  // Drift counts from the last Jacobian, and the explicit smoother takes none.
  const double earlier_drift = is_implicit() ? 0 : system_.equations().drift();
  cycle_.run(now);
  if (accelerated) {
    double drift = system_.equations().drift() - earlier_drift;
    system_.communicator().max(&drift, 1);
    if (drift > nonlinear_drift) anderson_->clear();
    anderson_->after_step();
  }
  ++since_start_;
  since_prepared_ = now.prepare ? 1 : since_prepared_ + 1;
  const bool leaves_first_order = first_order_left_ == 1;
  set_first_order(std::max(first_order_left_ - 1, 0));

  const Step step = system_.measure();
  if (leaves_first_order && std::isfinite(step.residual_drop)) {
    best_drop_ = 2 * step.residual_drop;
    restart_counts(step);
  }
  if (!(step.residual_drop < 1e3 * std::max(best_drop_, 1e-2))) return retreat(step, progress);
  if (step.residual_drop > 10 * best_drop_) trouble_ = system_.worst_place();
  progress.record(step, Phase::multigrid);
  keep_if_best(step);
  if (step.residual_drop < 0.5 * milestone_drop_) {
    milestone_drop_ = step.residual_drop;
    since_milestone_ = 0;
  }
  if (++since_milestone_ <= patience() * (1 + caution_)) return Health::converging;
  if (caution_ + 1 == count_of(cautions) || system_.is_round_off(step.residual_drop)) return Health::stuck;
  ++caution_;
  progress.note(fmt::format("the residual has stalled, and is largest at {}; going on with {}", system_.worst_place(),
                            cautions[caution_].description));
  restart_counts(step);
  return Health::stalled;
}

Cycles::Health Cycles::retreat(const Step& failed, Progress& progress) {
  // Values that are not finite spread over the whole mesh within a cycle, and no longer show where they began.
  const std::string place = std::isfinite(failed.residual_drop) || trouble_.empty() ? system_.worst_place() : trouble_;
  const bool gives_up = caution_ + 1 == count_of(cautions);
  set_first_order(gives_up || best_drop_ < 1e-2 ? 0 : 20 * (caution_ + 1));
  const Step step = return_to_best();
  progress.record(step, Phase::multigrid);
  if (gives_up) {
    progress.result.message = fmt::format("the solution diverged at {}, even with the safest settings", place);
    return Health::diverged;
  }
  ++caution_;
  since_start_ = 0;
  restart_counts(step);
  progress.note(fmt::format("the solution diverged at {}; returning to the last good state with {}", place,
                            cautions[caution_].description));
  return Health::converging;
}

}  // namespace fluctus

#include "solver/cycles.hpp"
#include "base/spare_threads.hpp"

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

/// Each vector more takes memory, and saves less than the one before.
constexpr int usual_acceleration_depth = 8;
constexpr int short_acceleration_depth = 5;
constexpr std::int64_t large_mesh = 150'000;
/// Beyond this, pseudo-time no longer slows even the far field.
constexpr double usual_implicit_cfl = 1e5;
/// The Courant number of the first cycle, in slow flow and in very fast flow. More lets the start overshoot, and less
/// costs cycles.
constexpr double first_cfl = 200;
constexpr double hypersonic_first_cfl = 3;
/// Its growth in each cycle. Each new value costs a Jacobian.
constexpr double cfl_growth = 4;
/// From here an inviscid flow goes straight to the highest.
constexpr double harmless_cfl = 5000;
constexpr double cautious_cfl_growth = 1.2;
constexpr int longest_ramp = 100;
/// Cycles between Jacobians, unless the state drifts.
constexpr int jacobian_lag = 10;
/// Cycles on each coarse level at the start. More cost time, and bring the finest level no nearer.
constexpr int implicit_start_cycles = 3;
constexpr int explicit_start_cycles = 10;
/// Cycles in which the residual has to halve. Fewer would take a moving shock for a stall.
constexpr int implicit_patience = 20;
constexpr int explicit_patience = 150;
/// A residual that grows so much has diverged. A shock that crosses a node can raise a small one almost as much.
constexpr double ruinous_growth = 1e3;
constexpr double harmless_drop = 1e-2;
/// Round-off in estimated residuals could be what slows the cycles. So after this many in a row that each leave more
/// than this share of the residual, the rest take exact ones.
constexpr int most_slow_cycles = 3;
constexpr double slow_factor = 0.7;

}  // namespace

Cycles::Cycles(System& system, const MultigridOptions& options)
    : system_(system),
      options_(options),
      cycle_(
          system.levels(),
          [this](mg::Level& level, bool finest) {
            return is_implicit() ? mg::make_implicit_smoother(level, finest)
                                 : mg::make_explicit_smoother(level, options_.stages, options_.residual_smoothing);
          },
          system.communicator()),
      best_(system.fine().make_vector()) {}

void Cycles::end() {
  anderson_.reset();
  estimate_.reset();
  before_ = mg::Vector();
}

int Cycles::usual_limit() const { return 20 * patience(); }

int Cycles::patience() const {
  return (is_implicit() ? implicit_patience : explicit_patience) * (system_.levels().size() > 2 ? 1 : 20);
}

mg::CycleControl Cycles::settled_control() const { return control_after(longest_ramp); }

mg::CycleControl Cycles::implicit_control() const {
  mg::CycleControl control = settled_control();
  if (!is_implicit()) control.cfl = usual_implicit_cfl;
  control.first_step_up = 0;
  return control;
}

mg::CycleControl Cycles::control_after(int cycles) const {
  const Caution& caution = cautions[caution_];
  const StepUp step_up = options_.step_up.value_or(is_implicit() ? StepUp::all : StepUp::coarse);
  mg::CycleControl control{.step_share = caution.step_share,
                           .visits = options_.cycle == CycleKind::w ? 2 : 1,
                           .levels = std::min(count_of(system_.levels()), caution.most_levels),
                           .damping = caution.damping,
                           .first_step_up = step_up == StepUp::all ? 0 : (step_up == StepUp::coarse ? 1 : all)};
  if (is_implicit()) {
    const double highest = std::min(options_.cfl.value_or(usual_implicit_cfl), caution.implicit_cfl);
    // The faster the stream, the harder it strikes the walls at the start.
    const double first =
        (hypersonic_first_cfl + first_cfl / (1 + std::pow(system_.problem().flow.mach, 4))) / (1 + 2 * caution_);
    const auto cfl_after = [&](int count) {
      const double ramp =
          first * std::pow(caution_ == 0 ? cfl_growth : cautious_cfl_growth, std::min(count, longest_ramp));
      return ramp > harmless_cfl && !system_.problem().flow.reynolds ? highest : std::min(ramp, highest);
    };
    control.cfl = cfl_after(cycles);
    control.prepare = cycles == 0 || control.cfl != cfl_after(cycles - 1) || since_prepared_ >= jacobian_lag;
  } else {
    control.cfl = options_.cfl.value_or(mg::explicit_cfl(options_.stages, options_.residual_smoothing));
  }
  return control;
}

void Cycles::restart_counts(const Step& step) {
  if (anderson_) anderson_->clear();
  shock_ = ShockTravel(step);
  trouble_.clear();
  since_milestone_ = 0;
  milestone_drop_ = step.residual_drop;
}

void Cycles::resume() {
  const SpareThreads spare(count_of(system_.fine().grid.ranges));
  const bool is_large =
      system_.domain().levels[0].total_nodes > large_mesh && is_implicit() && system_.levels().size() > 2;
  const int usual_depth =
      system_.problem().flow.is_turbulent() || is_large ? short_acceleration_depth : usual_acceleration_depth;
  if (const int depth = options_.acceleration.value_or(usual_depth); depth > 0 && !anderson_)
    anderson_.emplace(system_.fine(), depth, system_.communicator());
  if (is_implicit() && !estimate_ && system_.equations().has_estimates())
    estimate_.emplace(system_.fine(), system_.communicator());
  before_.resize(best_.size());
}

Step Cycles::begin(bool cold) {
  resume();
  slow_cycles_ = 0;
  caution_ = 0;
  since_start_ = 0;
  since_prepared_ = 0;
  mg::Level& fine = system_.fine();
  fine.copy(fine.u, best_);
  Step step = system_.measure();
  best_drop_ = step.residual_drop;
  const bool is_viscous = system_.problem().flow.reynolds.has_value();
  if (cold && (is_viscous || (options_.coarse_start && step.residual_drop > system_.round_off_drop()))) {
    system_.equations().add_boundary_layers(best_.data());
    system_.start_inviscid([&] {
      const int cycles = is_implicit() ? implicit_start_cycles : explicit_start_cycles;
      if (options_.coarse_start) cycle_.start_from_coarse_levels(control(), cycles, is_implicit() ? 2 : 1);
    });
    step = system_.measure();
    if (has_diverged(step)) step = return_to_best();
  }
  best_drop_ = step.residual_drop;
  restart_counts(step);
  return step;
}

Step Cycles::return_to_best() {
  system_.fine().copy(best_, system_.fine().u);
  return system_.measure();
}

bool Cycles::has_diverged(const Step& step) const {
  return !(step.residual_drop < ruinous_growth * std::max(best_drop_, harmless_drop));
}

void Cycles::keep_if_best(const Step& step) {
  if (step.residual_drop >= best_drop_) return;
  system_.fine().copy(system_.fine().u, best_);
  best_drop_ = step.residual_drop;
}

void Cycles::run_cycle(const mg::CycleControl& control) {
  mg::Level& fine = system_.fine();
  for_each_part(fine.grid.ranges.size(), [&](int part) {
    const Range range = with_ghosts(fine.grid, part);
    const std::ptrdiff_t width = fine.width;
    std::copy(fine.u.begin() + range.begin * width, fine.u.begin() + range.end * width,
              before_.begin() + range.begin * width);
  });
  if (estimate_ && caution_ == 0 && slow_cycles_ < most_slow_cycles && estimate_->anchor(before_))
    fine.estimate = &*estimate_;
  cycle_.run(control);
  fine.estimate = nullptr;
  if (anderson_) anderson_->after_step(before_);
}

Cycles::Health Cycles::cycle(Progress& progress) {
  const mg::CycleControl now = control();
  run_cycle(now);
  ++since_start_;
  since_prepared_ = now.prepare ? 1 : since_prepared_ + 1;

  const Step step = system_.measure();
  if (has_diverged(step)) return retreat(step, progress);
  if (step.residual_drop > 10 * best_drop_) trouble_ = system_.worst_place();
  progress.record(step, Phase::multigrid);
  keep_if_best(step);
  if (slow_cycles_ < most_slow_cycles)
    slow_cycles_ =
        step.residual_drop > slow_factor * last_drop_ && step.residual_drop < harmless_drop ? slow_cycles_ + 1 : 0;
  last_drop_ = step.residual_drop;
  if (step.residual_drop < 0.5 * milestone_drop_) {
    milestone_drop_ = step.residual_drop;
    since_milestone_ = 0;
  }
  shock_.watch(step);
  // The acceleration would hold the shock back, since standing still makes the changes least.
  if (anderson_ && is_implicit() && shock_.is_under_way()) anderson_->clear();
  if (shock_.is_on_new_ground()) {
    since_milestone_ = 0;
    return Health::travelling;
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

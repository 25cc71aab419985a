#include "frontends/cli/console.hpp"

#include <fmt/core.h>
#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "base/decimals.hpp"
#include "frontends/cli/figures.hpp"
#include "frontends/cli/interrupt.hpp"
#include "frontends/cli/terminal.hpp"
#include "studies/results/text.hpp"
#include "studies/setup/setup.hpp"

namespace fluctus {
namespace {

/// 0 to 5, then every 5 up to 100, every 50 up to 1000, and so on.
bool is_round(int cycle) {
  int stride = 5;
  while (cycle / 20 > stride) stride *= 10;
  return cycle < 5 || cycle % stride == 0;
}

/// mpirun gives each rank a terminal of its own, even when its output goes to a file.
bool is_on_terminal() { return isatty(STDOUT_FILENO) != 0 && std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr; }

}  // namespace

Console::Console(Detail detail) : detail_(detail), on_terminal_(is_on_terminal()) {}

Console::~Console() { clear_progress(); }

void Console::write(const std::string& text) {
  if (detail_ == Detail::silent) return;
  clear_progress();
  print(stdout, text);
}

void Console::solver_freed() {
#if defined(__GLIBC__)
  malloc_trim(0);
#endif
}

void Console::set_up(const Setup& setup) {
  const Settings& settings = setup.settings();
  const auto is_wall = [](const BoundarySetting& boundary) { return boundary.condition.type == BoundaryType::wall; };
  is_gas_ = settings.is_gas();
  has_forces_ =
      setup.problem().flow.mach > 0 && std::any_of(settings.boundaries.begin(), settings.boundaries.end(), is_wall);
  angle_varies_ = settings.method.target_cl || settings.method.change_after;
  time_accurate_ = settings.method.end_time.has_value();
  if (detail_ != Detail::silent) write((label_.empty() ? "" : "\n") + setup_text(setup, has_forces_));
}

void Console::begin(const std::string& label, const FlowSolver& solver) {
  catch_interrupts();
  label_ = label;
  const std::vector<std::int64_t> levels = solver.levels();
  if (levels != levels_shown_) write(levels_text(levels, solver.threads()) + ranks_text(solver.rank_load()));
  levels_shown_ = levels;
  if (detail_ == Detail::steps) write("\n" + header());
}

std::string Console::header() const {
  std::string text = fmt::format("{:>7}  {:<9}  {:>9}", time_accurate_ ? "step" : "cycle", "phase",
                                 time_accurate_ ? "time" : "residual");
  if (angle_varies_) text += fmt::format("  {:>9}", "alpha");
  if (has_forces_) text += fmt::format("  {:>10}  {:>10}  {:>10}", "CL", "CD", "CM");
  if (is_gas_) text += "  supersonic";
  return text + "   seconds\n";
}

std::string Console::row(const Step& step) const {
  std::string text = fmt::format("{:>7}  {:<9}  ", step.cycle, name_of(step.phase));
  text += time_accurate_ ? fmt::format("{:>9.4g}", step.time) : fmt::format("{:>9.2e}", step.residual_drop);
  if (angle_varies_) text += fmt::format("  {:>9.5f}", step.alpha);
  if (has_forces_)
    text += fmt::format("  {:>10}  {:>10}  {:>10}", six_decimals(step.forces.cl), six_decimals(step.forces.cd),
                        six_decimals(step.forces.cm));
  if (is_gas_) text += fmt::format("  {:>10}", step.supersonic_points);
  return text + fmt::format("  {:>8.3f}\n", step.seconds);
}

bool Console::step(const Step& step) {
  unprinted_ = step;
  if (detail_ == Detail::steps && (is_round(step.cycle) || step.phase == Phase::newton || since_row_.seconds() > 5)) {
    write(row(step));
    unprinted_.reset();
    since_row_ = Stopwatch();
  } else if (on_terminal_ && detail_ != Detail::silent && since_progress_.seconds() > 0.1) {
    show_progress(step);
  }
  return !interrupted();
}

bool Console::goes_on() { return !interrupted(); }

void Console::show_progress(const Step& step) {
  const std::string state = time_accurate_ ? fmt::format("step {}, time {:.4g}", step.cycle, step.time)
                                           : fmt::format("cycle {}, residual {:.1e}", step.cycle, step.residual_drop);
  const std::string line = fmt::format("{}{}{}, {:.1f} s", label_, label_.empty() ? "  " : ": ", state, step.seconds);
  write(line.substr(0, 79));  // a wrapped line could not be erased
  progress_shown_ = true;
  since_progress_ = Stopwatch();
}

void Console::clear_progress() {
  if (!progress_shown_) return;
  std::fputs("\r\033[K", stdout);
  std::fflush(stdout);
  progress_shown_ = false;
}

void Console::note(const std::string& text) {
  if (detail_ == Detail::silent) return;
  clear_progress();
  print_labelled(stdout, "note: ", text);
}

void Console::end(const Result& result) {
  if (detail_ == Detail::steps) return write((unprinted_ ? row(*unprinted_) : "") + "\n");
  write(fmt::format("{}: {}\n", label_, outcome_text(result)));
  if (!result.converged() && !result.message.empty()) note(result.message);
}

}  // namespace fluctus

// Measures what one cycle leaves of the slowest error, on one grid, on two and on all, and shows where that error sits.
#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "case/settings/case_file.hpp"
#include "case/settings/input.hpp"
#include "fluctus/error.hpp"
#include "solver/slow_error.hpp"
#include "solver/steady.hpp"
#include "studies/setup/setup.hpp"

namespace fluctus {
namespace {

constexpr const char* usage = R"(usage: fluctus-two-level INPUT [KEY=VALUE ...] [FILE.exo]

Converges the case, then prints the convergence factor of the smoother alone, of two levels with the coarse one solved,
and of the whole cycle, all without acceleration. INPUT and the keys are those of `fluctus run`. FILE.exo gets each
slowest error as a field, and FILE may also end in .vtu.
)";

constexpr int iterations = 30;
/// So many more cycles on the first coarse level solve it.
constexpr int solving_visits = 10;

/// Prints a row of the table, and returns the error on the mesh's nodes.
Field describe(const std::string& name, const SlowError& slow, const System& system) {
  std::vector<Index> order(slow.share.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](Index a, Index b) { return slow.share[a] > slow.share[b]; });
  std::size_t holders = 0;
  for (double held = 0; held < 0.5 && holders < order.size(); ++holders) held += slow.share[order[holders]];
  const Point& peak = system.fine().grid.points[order[0]];
  fmt::print("{:<12} {:6.3f} {:14}   ({:.5g}, {:.5g}, {:.5g})\n", name, slow.factor, holders, peak[0], peak[1],
             peak[2]);

  Field field{name, std::vector<double>(system.domain().mesh_node_count)};
  for (const Index node : order) field.values[system.domain().mesh_nodes[node]] = std::sqrt(slow.share[node]);
  return field;
}

void study(Settings settings, const std::string& file) {
  Communicator alone;
  Listener nobody;
  const Context context{alone, nobody};
  Setup setup(std::move(settings), context);
  const Method method = setup.settings().method;
  if (method.end_time) throw InputError("time.end: a run in time has no cycle");
  System system(setup.mesh(), setup.problem(), method, alone);
  Progress progress(system, setup);
  if (SteadySolver(system, method).converge({method.tolerance, true, {}}, progress) != Status::converged)
    fmt::print("The residual fell to {:.1e} only, so the factors are rough.\n", progress.last().residual_drop);

  Cycles cycles(system, method.multigrid);
  const mg::CycleControl whole = cycles.settled_control();
  mg::CycleControl smoother = whole;
  smoother.levels = 1;
  mg::CycleControl two_levels = whole;
  two_levels.more_visits = solving_visits;

  fmt::print("method       factor  nodes with half   largest at\n");
  std::array<Snapshot, 1> errors;
  for (const auto& [name, control] :
       {std::pair{"smoother", smoother}, {"two_levels", two_levels}, {"whole_cycle", whole}})
    errors[0].fields.push_back(
        describe(name, find_slow_error(system, cycles.multigrid(), control, iterations), system));
  if (!file.empty()) setup.write_solution(file, errors);
}

int run(const std::vector<std::string>& words) {
  if (words.empty() || words[0].starts_with('-')) {
    fmt::print("{}", usage);
    return words.empty() ? 2 : 0;
  }
  Settings settings = settings_for(words[0]);
  std::string file;
  for (const std::string& word : std::span(words).subspan(1)) {
    if (const std::size_t equals = word.find('='); equals != std::string::npos) {
      override_setting(settings, word.substr(0, equals), word.substr(equals + 1), word);
    } else if (word.ends_with(".exo") || word.ends_with(".vtu")) {
      file = word;
    } else {
      throw InputError(fmt::format("{}: this is neither KEY=VALUE nor a name that ends in .exo or .vtu", word));
    }
  }
  study(std::move(settings), file);
  return 0;
}

}  // namespace
}  // namespace fluctus

int main(int count, char** words) {
  try {
    return fluctus::run({words + 1, words + count});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 2;
  }
}

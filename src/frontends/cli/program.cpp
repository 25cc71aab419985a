#include "frontends/cli/program.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <ctime>
#include <new>

#include "case/settings/input.hpp"
#include "case/settings/key_reference.hpp"
#include "frontends/cli/arguments.hpp"
#include "frontends/cli/console.hpp"
#include "frontends/cli/figures.hpp"
#include "frontends/cli/help.hpp"
#include "frontends/cli/terminal.hpp"
#include "studies/results/json.hpp"
#include "studies/results/text.hpp"
#include "studies/setup/ranks.hpp"
#include "studies/setup/setup.hpp"

namespace fluctus {
namespace {

enum ExitCode : std::uint8_t { done, system_error, bad_input, stopped, diverged };

/// Loading the program's libraries is all work for the processor, so the processor time so far is the time since the
/// start. It is far more only where a long script has replaced itself with this program.
double seconds_since_start() {
  const double seconds = static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
  return seconds < 1 ? seconds : 0;
}

/// Prints what is a command's whole product, so that a failure to do so counts.
void deliver(const std::string& text) {
  print(stdout, text);
  if (std::ferror(stdout) != 0) throw Error("cannot write to the standard output");
}

/// What a solving command leaves to be said.
struct Ending {
  Status status;
  std::string figures;
  std::string trouble;
  std::vector<std::string> warnings;
};

Ending end_run(const Summary& summary, bool has_forces) {
  const Result& result = summary.result;
  return {result.status, summary_text(summary, has_forces),
          result.message.empty() ? outcome_text(result) : result.message, result.warnings};
}

Ending end_gradient(const Summary& summary) {
  Ending ending = end_run(summary, true);
  ending.figures += gradient_text(summary.gradients);
  for (const Gradient& gradient : summary.gradients) {
    if (gradient.status <= ending.status) continue;
    ending.status = gradient.status;
    ending.trouble = fmt::format("the adjoint of {} stopped at a residual of {:.1e} ({})", gradient.of,
                                 gradient.residual_drop, name_of(gradient.status));
  }
  return ending;
}

Ending end_design(const DesignOutcome& outcome) {
  return {outcome.status, design_text(outcome.summary) + summary_text(outcome.summary, true), outcome.trouble,
          outcome.summary.result.warnings};
}

Ending end_compare(const CompareOutcome& outcome) {
  std::string trouble = "not every run reached the tolerance";
  for (const Comparison& run : outcome.runs) {
    if (!run.summary.result.converged()) trouble += fmt::format("\n{}: {}", run.label, run.summary.result.message);
  }
  return {outcome.status, compare_text(outcome), trouble, outcome.warnings};
}

Ending end_polar(const PolarOutcome& outcome) {
  const auto good =
      std::count_if(outcome.points.begin(), outcome.points.end(), [](const auto& p) { return p.converged; });
  std::string trouble = fmt::format("{} of {} points converged", good, outcome.planned);
  for (const std::string& failure : outcome.failures) trouble += "\n" + failure;
  return {outcome.status, polar_text(outcome), trouble, outcome.warnings};
}

bool is_adapted(const Settings& settings, Communicator& communicator) {
  double adapts = settings.adapt.tolerance ? 1 : 0;
  broadcast(communicator, adapts);
  return adapts > 0;
}

int solve(const Invocation& invocation, Communicator& communicator) {
  const double seconds_before = seconds_since_start();
  const Stopwatch watch;
  std::signal(SIGPIPE, SIG_IGN);  // `fluctus run ... | head` still writes its results
  Settings settings;
  on_root(communicator, [&] { settings = settings_of(invocation); });
  const std::string directory = settings.output.directory.string();
  const bool root = communicator.rank() == 0;
  const bool quiet = invocation.value_of("--quiet").has_value();
  const bool one_solve =
      (invocation.command == "run" || invocation.command == "gradient") && !is_adapted(settings, communicator);

  using enum Console::Detail;
  Console console(quiet || !root ? silent : (one_solve ? steps : solves));
  settings.mesh.progress = [&console](const std::string& line) { console.progress(line); };
  const Context context{communicator, console, name_of_input(invocation.operands.front()), seconds_before, watch};
  const Ending ending = [&] {
    if (invocation.command == "compare") return end_compare(compare(std::move(settings), context));
    if (invocation.command == "polar") return end_polar(polar(std::move(settings), context));
    if (invocation.command == "gradient") return end_gradient(gradient(std::move(settings), context));
    if (invocation.command == "optimize") return end_design(optimize(std::move(settings), context));
    const Summary summary = run(std::move(settings), context);
    return end_run(summary, console.has_forces());
  }();

  const ExitCode code =
      ending.status == Status::converged ? done : (ending.status == Status::diverged ? diverged : stopped);
  if (!root) return code;
  print(stdout,
        quiet ? ending.figures : fmt::format("{}{}results in {}\n", one_solve ? "" : "\n", ending.figures, directory));
  for (const std::string& warning : ending.warnings) print_labelled(stderr, "warning: ", warning);
  if (code != done) print_labelled(stderr, code == diverged ? "error: " : "warning: ", ending.trouble);
  return code;
}

void handle_mesh(const Invocation& invocation) {
  std::vector<std::string> notes;
  std::string text;
  const bool json = invocation.value_of("--json").has_value();
  if (invocation.command == "info") {
    const Settings settings = settings_of(invocation);
    check_mesh_settings(settings);
    const Mesh mesh = load_mesh(settings, notes);
    text = json ? info_json(inspect_mesh(mesh)) : info_text(mesh, inspect_mesh(mesh));
  } else {
    const std::string& input = invocation.operands.front();
    const bool converts = invocation.command == "convert";
    const std::string to =
        converts ? invocation.operands[1] : invocation.value_of("-o").value_or(name_of_input(input) + ".exo");
    Settings settings = converts ? Settings() : settings_of(invocation);
    if (!invocation.value_of("--quiet"))
      settings.mesh.progress = [](const std::string& line) { print(stdout, line + "\n"); };
    const Mesh mesh = converts ? convert_file(input, to, notes) : save_mesh(settings, to, notes);
    text = fmt::format("wrote {}: {}\n", to, size_text(size_of(mesh)));
  }
  if (invocation.value_of("--quiet")) return;
  for (const std::string& note : notes) print_labelled(json ? stderr : stdout, "note: ", note);
  deliver(text);
}

void answer(const Invocation& invocation) {
  const std::string& command = invocation.command;
  if (command.empty()) return deliver(invocation.reply);
  if (command == "keys") return deliver(invocation.value_of("--markdown") ? key_reference_markdown() : keys_help());
  if (command == "manual") return deliver(manual_page(command_table()));
  if (command == "completion") return deliver(completion_script(command_table()));
  handle_mesh(invocation);
}

int fail_together(const Communicator& communicator, const char* message, ExitCode code) {
  if (communicator.rank() == 0) print_labelled(stderr, "error: ", message);
  return code;
}

/// The other ranks may be waiting for this one. Leaving without MPI's shutdown makes the launcher end them.
int fail_alone(const Communicator& communicator, const char* message) {
  print_labelled(stderr, "error: ", message);
  if (communicator.size() > 1) std::_Exit(system_error);
  return system_error;
}

}  // namespace

int run_program(const std::vector<std::string>& words, Communicator& communicator) {
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size is then an error like a full disk
  try {
    const Invocation invocation = parse_arguments(words);
    const std::string& command = invocation.command;
    for (const char* solving : {"run", "compare", "polar", "gradient", "optimize"}) {
      if (command == solving) return solve(invocation, communicator);
    }
    on_root(communicator, [&] { answer(invocation); });
    return done;
  } catch (const InputError& error) {
    return fail_together(communicator, error.what(), bad_input);
  } catch (const SharedError& error) {
    return fail_together(communicator, error.what(), system_error);
  } catch (const std::bad_alloc&) {
    return fail_alone(communicator,
                      "out of memory\nuse a smaller mesh, --solver multigrid, or more machines under mpirun");
  } catch (const std::exception& error) {
    return fail_alone(communicator, error.what());
  }
}

}  // namespace fluctus

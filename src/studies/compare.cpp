#include <fmt/core.h>

#include "studies/adaptation.hpp"
#include "studies/commands.hpp"
#include "studies/comparison.hpp"
#include "studies/results/csv.hpp"
#include "studies/results/json.hpp"
#include "studies/results/results.hpp"
#include "studies/setup/ranks.hpp"

namespace fluctus {
namespace {

void check_comparable(const Settings& settings) {
  check_settings(settings);
  if (settings.method.end_time) throw InputError("compare is for steady flows, but time.end is set");
  if (!settings.compare.sizes.empty() && !settings.mesh_file.empty()) {
    throw InputError(fmt::format("{}: this mesh has one size\na list of sizes needs a shape to mesh, such as naca0012",
                                 settings.mesh_file.string()));
  }
}

std::string in_common(const Settings& settings) {
  const Method& method = settings.method;
  const std::string scheme = settings.compare.schemes.empty() ? fmt::format("the scheme {}, ", method.scheme.name) : "";
  return fmt::format("All runs use {}the {} smoother and the tolerance {}.", scheme,
                     method.multigrid.smoother == SmootherKind::implicit ? "implicit" : "explicit", method.tolerance);
}

class Comparer {
 public:
  Comparer(Settings settings, const Context& context) : settings_(std::move(settings)), context_(context) {}

  /// Returns whether to go on.
  bool add(const Variant& variant) {
    try {
      return solve(variant) != Status::interrupted;
    } catch (const InputError& error) {
      if (outcome_.runs.empty()) throw;
      // Earlier runs may have taken long, so they are kept.
      setup_->note(fmt::format("the run \"{}\" is left out: {}", variant.label, error.what()));
      outcome_.status = worse(outcome_.status, Status::cycle_limit);
      return true;
    }
  }

  CompareOutcome finish() {
    add_speed_ups(outcome_.runs);
    outcome_.shared = in_common(settings_);
    outcome_.table = comparison_table(outcome_.runs);
    on_root(context_.communicator, [&] {
      if (folder_) write_files();
    });
    return std::move(outcome_);
  }

 private:
  void use_mesh_of(const Variant& variant) {
    if (setup_ && setup_->settings().mesh.size == variant.size) return;
    Settings resized = settings_;
    resized.mesh.size = variant.size;
    setup_ = std::make_unique<Setup>(std::move(resized), context_);
    adapt_in_advance(*setup_);
    shown_.reset();
  }

  Status solve(const Variant& variant) {
    use_mesh_of(variant);
    const Stopwatch watch;
    const std::unique_ptr<FlowSolver> solver = setup_->make_solver(variant.method);
    if (outcome_.runs.empty()) {
      folder_ = open_output(*setup_, *solver, {"compare.json", "compare.csv", "report.html"});
    }
    context_.listener.begin(variant.label, *solver);
    Result result = solve_case(*setup_, *solver, *setup_);
    // The runs differ in their figures, and the last is the finest or the best converged.
    outcome_.warnings = result.warnings;
    context_.listener.end(result);
    const double seconds = watch.seconds();

    if (settings_.output.report && (!shown_ || (result.converged() && result.levels.size() >= shown_->levels.size()))) {
      shown_ = result;
      agglomerates_ = solver->agglomerates();
    }
    result.fields.clear();
    const Status status = result.status;
    outcome_.status = worse(outcome_.status, status);
    outcome_.runs.push_back(measure(variant, summary_of(*setup_, variant.method, std::move(result))));
    outcome_.runs.back().summary.total_seconds = seconds;
    return status;
  }

  void write_files() {
    std::vector<ComparedRun> histories;
    for (const Comparison& run : outcome_.runs) histories.push_back({run.label, run.summary.result.history});
    folder_->add("compare.csv", histories_csv(histories));
    if (settings_.output.report) folder_->add("report.html", page(histories));
    folder_->add("compare.json", compare_json(outcome_.runs));
    folder_->commit();
  }

  [[nodiscard]] std::string page(const std::vector<ComparedRun>& histories) const {
    ReportHeading heading = report_heading(*setup_, outcome_.warnings);
    heading.notes.insert(heading.notes.begin(), outcome_.shared);
    if (!shown_) return compare_page(heading, outcome_.table, histories);
    const std::vector<Section> sections = sections_of(*setup_, *shown_);
    const SolvedFlow flow{setup_->mesh(), setup_->problem(), *shown_, agglomerates_, sections, setup_->measured()};
    return compare_page(heading, outcome_.table, histories, &flow);
  }

  Settings settings_;
  const Context& context_;
  std::unique_ptr<Setup> setup_;
  std::unique_ptr<OutputFolder> folder_;
  CompareOutcome outcome_;
  /// The run, on the present mesh, whose flow the report shows.
  std::optional<Result> shown_;
  std::vector<std::vector<Index>> agglomerates_;
};

}  // namespace

CompareOutcome compare(Settings settings, const Context& context) {
  settings.polar = {};
  on_root(context.communicator, [&] { check_comparable(settings); });
  broadcast(context.communicator, settings);
  const std::vector<Variant> variants = plan_variants(settings);
  Comparer comparer(std::move(settings), context);
  for (const Variant& variant : variants) {
    if (!comparer.add(variant)) break;
  }
  return comparer.finish();
}

}  // namespace fluctus

#include "studies/kept_case.hpp"

#include <fmt/core.h>

#include "case/settings/case_file.hpp"
#include "case/settings/input.hpp"
#include "fluctus/error.hpp"
#include "studies/adaptation.hpp"
#include "studies/gradients.hpp"
#include "studies/results/json.hpp"
#include "studies/results/recorder.hpp"
#include "studies/results/results.hpp"
#include "studies/results/run_files.hpp"

namespace fluctus {
namespace {

std::string title_of(const Settings& settings) {
  const std::filesystem::path& file = settings.case_file.empty() ? settings.mesh_file : settings.case_file;
  return name_of_input(file.empty() ? settings.mesh.shape : file.string());
}

}  // namespace

KeptCase::KeptCase(Settings settings, const Mesh* mesh, Listener& listener)
    : context_{one_process_, listener, title_of(settings)},
      setup_(for_single_solves(std::move(settings)), context_, mesh),
      is_cold_(setup_.settings().restart.empty()) {
  adapt_in_advance(setup_);
  setup_.settings().method.keeps_cells = true;
  solver_ = setup_.make_solver(setup_.settings().method);
  agglomerates_ = solver_->agglomerates();
  setup_.settings().method.threads = solver_->threads();
}

void KeptCase::start_from(const KeptCase& other) {
  if (!other.solver_ || !other.is_solved_) return;
  solver_->restart(other.solver_->fields());
  is_cold_ = false;
}

std::vector<Gradient> KeptCase::gradients(const std::vector<std::string>& names) {
  check_for_gradients(setup_);
  if (!solver_ || !is_solved_) throw InputError("there is no flow to differentiate\nsolve one first");
  return gradients_of(setup_, *solver_, names);
}

Result KeptCase::solve(std::optional<double> mach, std::optional<double> alpha, std::optional<double> cl) {
  if (alpha && cl) throw InputError("a lift to reach sets the angle\ngive alpha or cl, not both");
  Settings settings = setup_.settings();
  if (alpha) yield_to_flag(settings, "--alpha");
  for (const auto& [key, value] : {std::pair{"flow.mach", mach}, {"flow.alpha", alpha}, {"flow.target_cl", cl}}) {
    if (value) override_setting(settings, key, fmt::format("{}", *value), "solve");
  }
  check_settings(settings);
  if (!solver_) solver_ = setup_.make_solver(settings.method);
  solver_->set_target_lift(settings.method.target_cl);
  if (settings.is_gas()) solver_->set_free_stream(settings.mach.value_or(0), settings.flow.alpha);
  if (is_cold_) solver_->reset();  // the initial state follows the free stream
  is_cold_ = false;
  setup_.settings() = std::move(settings);
  Result result = solve_case(setup_, *solver_, setup_);
  setup_.settings().flow.alpha = result.alpha;
  is_solved_ = true;
  return result;
}

void KeptCase::release() {
  solver_.reset();
  is_solved_ = false;
  is_cold_ = setup_.settings().restart.empty();
}

Summary KeptCase::summary(const Result& result) const {
  if (!result.fields.empty() && std::ssize(result.fields.front().values) != setup_.size().nodes)
    throw InputError("this result belongs to another mesh");
  Summary summary = summary_of(setup_, setup_.settings().method, result);
  summary.sections = sections_of(setup_, result);
  summary.total_seconds = result.solve_seconds;
  return summary;
}

void KeptCase::save(const Result& result, const std::filesystem::path& folder) {
  if (result.fields.empty()) throw InputError("this result has no fields to save");
  if (folder.empty()) throw InputError("the folder to save in has no name");
  const Summary figures = summary(result);
  Settings settings = setup_.settings();
  settings.output.directory = folder;
  settings.method.target_cl.reset();
  settings.flow.alpha = result.alpha;
  if (settings.is_gas()) settings.mach = result.mach;
  std::vector<std::string> notes;
  OutputFolder files(settings, run_file_names(), notes);
  const Snapshot state = snapshot_of(setup_, last_step(result), result.mach, result.fields);
  setup_.write_solution(files.stage("solution.exo"), {&state, 1});
  add_tables_and_report(files, setup_, settings, figures, agglomerates_);
  files.add("summary.json", summary_json(figures));
  files.spare(checkpoint_name);
  files.commit();
}

}  // namespace fluctus

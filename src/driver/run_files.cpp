#include "driver/run_files.hpp"

#include "driver/csv.hpp"
#include "driver/recorder.hpp"
#include "driver/results.hpp"
#include "settings/case_file.hpp"

namespace fluctus {

std::vector<std::string> run_file_names() {
  return {"solution.exo", "history.csv", "surface.csv", "sections.csv", "report.html", "summary.json", checkpoint_name};
}

void add_tables_and_report(OutputFolder& folder, const Setup& setup, const Settings& settings, const Summary& summary,
                           const std::vector<std::vector<Index>>& agglomerates) {
  const Result& result = summary.result;
  folder.add("history.csv", history_csv(result.history));
  folder.add("surface.csv", surface_csv(setup.mesh(), setup.problem(), result.fields));
  if (!summary.sections.empty()) folder.add("sections.csv", sections_csv(summary.sections));
  if (settings.output.report) {
    const SolvedFlow flow{setup.mesh(), setup.problem(), result, agglomerates, summary.sections, setup.measured()};
    ReportHeading heading = report_heading(setup, result.warnings);
    heading.settings = settings_in_force(settings, settings.output.directory);
    folder.add("report.html", run_page(heading, flow));
  }
}

}  // namespace fluctus

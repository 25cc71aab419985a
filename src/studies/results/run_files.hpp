#pragma once

#include "studies/results/output_folder.hpp"
#include "studies/results/recorder.hpp"
#include "studies/results/summary.hpp"
#include "studies/setup/setup.hpp"

// The files of one solve.
namespace fluctus {

std::vector<std::string> run_file_names();

/// On rank 0, adds all but the solution and the summary. `agglomerates` is for the report, and may be empty.
void add_tables_and_report(OutputFolder& folder, const Setup& setup, const Settings& settings, const Summary& summary,
                           const std::vector<std::vector<Index>>& agglomerates);

/// Without the keys of `polar` and `compare`.
Settings for_single_solves(Settings settings);

/// Collective. Frees the solver, and writes and commits all the files if output.directory is set. The solver and
/// the recorder may be null.
void write_run(Setup& setup, std::unique_ptr<FlowSolver> solver, OutputFolder* folder, Recorder* recorder,
               Summary& summary);

}  // namespace fluctus

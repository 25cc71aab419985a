#pragma once

#include "driver/output_folder.hpp"
#include "driver/setup.hpp"
#include "driver/summary.hpp"

// The files of one solve, on rank 0.
namespace fluctus {

std::vector<std::string> run_file_names();

/// Adds all but the solution and the summary. `agglomerates` is for the report, and may be empty.
void add_tables_and_report(OutputFolder& folder, const Setup& setup, const Settings& settings, const Summary& summary,
                           const std::vector<std::vector<Index>>& agglomerates);

}  // namespace fluctus

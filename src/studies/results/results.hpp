#pragma once

#include <optional>
#include <string>
#include <vector>

#include "outputs/report/report.hpp"
#include "studies/results/output_folder.hpp"
#include "studies/results/summary.hpp"
#include "studies/setup/setup.hpp"

// What the commands share in turning a Result into files.
namespace fluctus {

/// Collective. The folder of output.directory on rank 0; null on other ranks, and if no directory is set.
std::unique_ptr<OutputFolder> open_output(Setup& setup, const FlowSolver& solver, std::vector<std::string> names);

/// Collective. Solves, and gives the result in the case's units, with the figures of its boundaries and its warnings.
Result solve_case(const Setup& setup, FlowSolver& solver, Observer& observer);

/// The last step of a solve; a solve that took none has step 0.
Step last_step(const Result& result);

/// Its time is the physical time in a time-accurate run, else the cycle.
Snapshot snapshot_of(const Setup& setup, const Step& step, double mach, std::vector<Field> fields);

/// The net outflow over the inflow. Nothing if mass can also pass a far field, or if none enters.
std::optional<double> mass_imbalance(const Problem& problem, const Result& result);

/// The cuts at output.stations. Empty but for walls in 3D.
std::vector<Section> sections_of(const Setup& setup, const Result& result);

Summary summary_of(const Setup& setup, const Method& method, Result result);

ReportHeading report_heading(const Setup& setup, std::vector<std::string> warnings);

/// The status of several solves together.
inline Status worse(Status a, Status b) { return a < b ? b : a; }

/// Collective. Adds a solution file to the folder, which is on rank 0.
void add_solution_file(OutputFolder* folder, const std::string& name, const Setup& setup,
                       std::span<const Snapshot> steps);

}  // namespace fluctus

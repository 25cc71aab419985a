#pragma once

#include <span>
#include <string>
#include <utility>
#include <vector>

#include "case/problem.hpp"
#include "fluctus/mesh.hpp"
#include "fluctus/result.hpp"
#include "outputs/sections.hpp"

// The text of report.html: one file that opens offline. Every string given here is plain text and is escaped.
namespace fluctus {

struct ReportHeading {
  std::string title;                                          ///< such as the input's name
  std::vector<std::pair<std::string, std::string>> settings;  ///< key and value, in the order to show
  std::vector<std::string> notes;                             ///< what the console told the user along the way
  std::vector<std::string> warnings{};
};

/// Cp against x, from a wind tunnel.
struct MeasuredPoints {
  double station;      ///< on a wing
  bool is_over_chord;  ///< or else x is the mesh's
  std::vector<std::array<double, 2>> points;
};

/// One design that was solved.
struct DesignStep {
  int iteration = 0;
  double objective = 0;
  std::vector<Forces> forces{};  ///< at each flight condition
  std::vector<double> alphas{};
  double volume = 0;  ///< the area in 2D
  bool is_feasible = false;
};

/// How an optimum was reached, and from what.
struct DesignStory {
  std::string objective;
  std::vector<DesignStep> steps{};
  Mesh first_mesh{};
  Result first_result{};
};

/// One mesh of an adaptation.
struct AdaptStep {
  std::size_t nodes = 0;
  double value = 0;
  double estimate = 0;  ///< of its error; NaN if there was no time for one
};

struct AdaptStory {
  std::string output;
  std::vector<AdaptStep> steps{};
  Mesh first_mesh{};
};

/// A solution and what it belongs to.
struct SolvedFlow {
  const Mesh& mesh;
  const Problem& problem;
  const Result& result;                                ///< its Mach number and angle count, not the problem's
  std::span<const std::vector<Index>> agglomerates{};  ///< FlowSolver::agglomerates()
  std::span<const Section> sections{};                 ///< cut_sections()
  std::span<const MeasuredPoints> measured{};
  std::span<const Gradient> gradients{};
  std::span<const Field> sensitivities{};  ///< for each gradient, by the walls' shift into the flow
  const DesignStory* design = nullptr;
  const AdaptStory* adaptation = nullptr;
};

std::string run_page(const ReportHeading& heading, const SolvedFlow& flow);

struct TextTable {
  std::vector<std::string> columns;
  std::vector<std::vector<std::string>> rows;
};

struct ComparedRun {
  std::string label;
  std::vector<Step> history;
};

/// Shows the table as the console does, the histories overlaid and, unless it is null, the flow of one of the runs.
std::string compare_page(const ReportHeading& heading, const TextTable& table, const std::vector<ComparedRun>& runs,
                         const SolvedFlow* flow = nullptr);

struct PolarPoint {
  double mach = 0;
  double alpha = 0;
  Forces forces;
  bool converged = false;
  int cycles = 0;
  bool returning = false;  ///< on the way back of a sweep that runs up and then down
};

/// The points are in the order in which they were solved. For a sweep at fixed lift, say so: its angles are results.
std::string polar_page(const ReportHeading& heading, const std::vector<PolarPoint>& points, bool fixed_lift = false);

}  // namespace fluctus

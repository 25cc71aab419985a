#pragma once

#include <vector>

#include "case/settings/settings.hpp"
#include "outputs/report/report.hpp"
#include "studies/results/summary.hpp"
#include "studies/setup/context.hpp"

// The commands that solve. They are collective: the settings of rank 0 count, and only there is more than the status
// returned in full. Files are written if output.directory is set.
namespace fluctus {

/// `mesh` is used instead of the one that the settings name.
Summary run(Settings settings, const Context& context, const Mesh* mesh = nullptr);

/// `run`, and then an adjoint for each output.
Summary gradient(Settings settings, const Context& context);

struct DesignOutcome {
  Summary summary;  ///< of the optimum, at the first flight condition
  Status status = Status::converged;
  std::string trouble{};  ///< why the search fell short
};

DesignOutcome optimize(Settings settings, const Context& context);

struct CompareOutcome {
  Status status = Status::converged;  ///< the worst
  std::vector<Comparison> runs;
  std::string shared;  ///< what all the runs have in common, in words
  TextTable table;
  std::vector<std::string> warnings;
};

CompareOutcome compare(Settings settings, const Context& context);

struct PolarOutcome {
  Status status = Status::converged;  ///< the worst
  std::vector<PolarPoint> points;
  std::size_t planned = 0;
  std::vector<std::string> failures{};  ///< for each point that did not converge, why
  std::vector<std::string> warnings{};
};

PolarOutcome polar(Settings settings, const Context& context);

}  // namespace fluctus

#pragma once

#include <string>
#include <vector>

#include "case/settings/settings.hpp"
#include "outputs/report/report.hpp"
#include "studies/results/summary.hpp"

// What `compare` runs, and the figures that it draws from the runs.
namespace fluctus {

struct Variant {
  std::string label;
  std::string differs;
  std::vector<int> size;
  Method method;
};

/// Every combination of the sizes, schemes and solvers asked for, those of one size together.
std::vector<Variant> plan_variants(const Settings& settings);

Comparison measure(const Variant& variant, Summary summary);

/// Sets each run against the single grid with the same mesh and scheme.
void add_speed_ups(std::vector<Comparison>& runs);

TextTable comparison_table(const std::vector<Comparison>& runs);

}  // namespace fluctus

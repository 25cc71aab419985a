#include "studies/sweep.hpp"

namespace fluctus {

std::vector<SweepPoint> plan_sweeps(const Settings& settings) {
  const PolarSettings& polar = settings.polar;
  const std::vector<double> machs = polar.mach.empty() ? std::vector{settings.mach.value_or(0)} : polar.mach;
  const std::vector<double> angles = polar.alpha.empty() ? std::vector{settings.flow.alpha} : polar.alpha;

  std::vector<std::vector<SweepPoint>> sweeps;
  for (const double mach : machs) {
    if (sweeps.empty() || angles.size() > 1) sweeps.emplace_back();
    for (const double alpha : angles) sweeps.back().push_back({mach, alpha, sweeps.back().empty(), false});
  }
  std::vector<SweepPoint> plan;
  for (const std::vector<SweepPoint>& sweep : sweeps) {
    plan.insert(plan.end(), sweep.begin(), sweep.end());
    if (!polar.up_and_down) continue;
    for (auto point = sweep.rbegin() + 1; point != sweep.rend(); ++point) {
      plan.push_back({point->mach, point->alpha, false, true});
    }
  }
  return plan;
}

}  // namespace fluctus

#include "studies/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/decimals.hpp"
#include "studies/results/text.hpp"

namespace fluctus {
namespace {

/// The solver's own limit suits a W-cycle on all levels; anything weaker must be allowed to finish too.
void allow_many_cycles(Method& method) {
  if (!method.max_cycles) method.max_cycles = method.multigrid.smoother == SmootherKind::implicit ? 20000 : 500000;
}

Variant solver_variant(const std::string& name, Method method) {
  method.solver = name == "newton" ? SolverMethod::newton : SolverMethod::multigrid;
  if (name == "newton") return {name, "Newton after a few cycles", {}, method};
  if (name != "w") allow_many_cycles(method);
  if (name == "single") {
    method.multigrid.levels = 1;
    return {name, "no coarse levels", {}, method};
  }
  method.multigrid.cycle = name == "v" ? CycleKind::v : CycleKind::w;
  return {name, name == "v" ? "V-cycles" : "W-cycles", {}, method};
}

std::vector<Variant> solver_variants(const Settings& settings) {
  const CompareSettings& compare = settings.compare;
  const std::string cycle = settings.method.multigrid.cycle == CycleKind::v ? "v" : "w";
  std::vector<std::string> names = compare.solvers;
  if (names.empty() && compare.levels.empty()) {
    names = {"single", "v", "w", "newton"};
    if (!compare.schemes.empty() || !compare.sizes.empty()) {
      names = {settings.method.solver == SolverMethod::newton ? "newton" : cycle};
    }
  }
  std::vector<Variant> variants;
  for (const std::string& name : names) variants.push_back(solver_variant(name, settings.method));
  for (const int levels : compare.levels) {
    Variant& variant = variants.emplace_back(solver_variant(levels == 1 ? "single" : cycle, settings.method));
    if (levels == 1) continue;
    variant.label = counted(levels, "level");
    variant.differs += fmt::format(" on at most {}", variant.label);
    variant.method.multigrid.levels = levels;
    allow_many_cycles(variant.method);
  }
  return variants;
}

std::string size_label(const std::vector<int>& size) {
  std::string text;
  for (const int count : size) text += (text.empty() ? "" : "x") + std::to_string(count);
  return text;
}

std::optional<int> cycles_to_settle(const Result& result) {
  // Below a tenth of a drag count, as for the lift of a symmetric flow, a relative bound means nothing.
  const auto close = [](double value, double last) {
    return std::abs(value - last) <= std::max(1e-3 * std::abs(last), 1e-5);
  };
  const Forces& last = result.forces;
  if (!result.converged() || (last.cl == 0 && last.cd == 0)) return std::nullopt;
  int settled = 0;
  for (const Step& step : result.history) {
    if (!close(step.forces.cl, last.cl) || !close(step.forces.cd, last.cd)) settled = step.cycle + 1;
  }
  return settled;
}

}  // namespace

std::vector<Variant> plan_variants(const Settings& settings) {
  const CompareSettings& compare = settings.compare;
  const std::vector<Variant> solvers = solver_variants(settings);
  std::vector<Variant> variants;
  for (const auto& size : compare.sizes.empty() ? std::vector<std::vector<int>>{settings.mesh.size} : compare.sizes) {
    for (const auto& scheme : compare.schemes.empty() ? std::vector{settings.method.scheme.name} : compare.schemes) {
      for (Variant variant : solvers) {
        variant.size = size;
        variant.method.scheme.name = scheme;
        if (!compare.schemes.empty()) {
          variant.label += " " + scheme;
          variant.differs += ", scheme " + scheme;
        }
        if (!compare.sizes.empty()) {
          variant.label += " " + size_label(size);
          variant.differs += ", mesh " + size_label(size);
        }
        const auto same = [&](const Variant& other) { return other.label == variant.label; };
        if (std::none_of(variants.begin(), variants.end(), same)) variants.push_back(std::move(variant));
      }
    }
  }
  return variants;
}

Comparison measure(const Variant& variant, Summary summary) {
  Comparison run{variant.label, variant.differs, std::move(summary)};
  const Result& result = run.summary.result;
  run.settled = cycles_to_settle(result);
  if (result.history.empty()) return run;
  const Step& first = result.history.front();
  const Step& last = result.history.back();
  const double start = first.cycle == 0 ? first.residual_drop : 1;
  run.work = last.work;
  if (last.cycle > 0 && start > 0) run.rate = std::pow(result.residual_drop / start, 1.0 / last.cycle);
  return run;
}

void add_speed_ups(std::vector<Comparison>& runs) {
  for (const Comparison& single : runs) {
    const Summary& base = single.summary;
    if (!single.label.starts_with("single") || !base.result.converged()) continue;
    for (Comparison& run : runs) {
      const Summary& other = run.summary;
      if (other.nodes == base.nodes && other.scheme == base.scheme && other.result.converged()) {
        run.speed_up = base.result.solve_seconds / other.result.solve_seconds;
      }
    }
  }
}

TextTable comparison_table(const std::vector<Comparison>& runs) {
  TextTable table{{"run", "levels", "cycles", "Newton", "work", "seconds", "rate", "settled", "speed-up", "CL", "CD",
                   "what differs"},
                  {}};
  for (const Comparison& run : runs) {
    const Result& r = run.summary.result;
    const std::string failure = fmt::format("; not converged ({} at {:.1e})", name_of(r.status), r.residual_drop);
    table.rows.push_back(
        {run.label, std::to_string(r.levels.size()), std::to_string(r.cycles), std::to_string(r.newton_steps),
         fmt::format("{:.0f}", run.work), fmt::format("{:.3f}", r.solve_seconds), fmt::format("{:.3f}", run.rate),
         run.settled ? std::to_string(*run.settled) : "-", run.speed_up ? fmt::format("{:.2f}", *run.speed_up) : "-",
         six_decimals(r.forces.cl), six_decimals(r.forces.cd), run.differs + (r.converged() ? "" : failure)});
  }
  return table;
}

}  // namespace fluctus

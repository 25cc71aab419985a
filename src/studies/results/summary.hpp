#pragma once

#include <optional>
#include <string>
#include <vector>

#include "case/settings/air.hpp"
#include "fluctus/result.hpp"
#include "outputs/report/report.hpp"
#include "outputs/sections.hpp"

namespace fluctus {

/// The figures of one solve, as summary.json holds them.
struct Summary {
  Result result;
  std::string equations;
  std::string scheme;
  std::size_t nodes = 0;
  Reference reference;
  std::optional<double> mass_imbalance;
  UnitSystem units = UnitSystem::scaled;
  std::optional<Air> air{};  ///< of a gas
  std::vector<Section> sections{};
  double total_seconds = 0;
  std::vector<Gradient> gradients{};
  std::vector<Field> sensitivities{};  ///< see SolvedFlow
  std::optional<DesignStory> design{};
  std::optional<AdaptStory> adaptation{};
};

/// One solve of `compare`.
struct Comparison {
  std::string label;
  std::string differs;  ///< in words
  Summary summary;
  double work = 0;
  double rate = 1;                   ///< the mean factor by which a cycle or Newton step cuts the residual
  std::optional<int> settled{};      ///< the cycle from which lift and drag stay within 0.1% of their final values
  std::optional<double> speed_up{};  ///< the single grid's seconds over this run's, if both converged
};

}  // namespace fluctus

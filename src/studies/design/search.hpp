#pragma once

#include <functional>
#include <optional>
#include <vector>

namespace fluctus {

/// A function's value, and its derivative by each variable.
struct Sloped {
  double value = 0;
  std::vector<double> slopes;
};

struct DesignTrial {
  Sloped objective;
  std::vector<Sloped> constraints;  ///< each must be at most 0, or 0
};

/// Sequential quadratic programming, by NLopt's SLSQP, until it can gain no more or `is_done` says so. `evaluate`
/// gives nothing for a design that has failed, which shortens the step. The first step is `first_step` long, less what
/// the constraints take off it.
void search(const std::vector<double>& start, const DesignTrial& at_start, const std::vector<bool>& is_equality,
            double first_step, const std::function<std::optional<DesignTrial>(const std::vector<double>&)>& evaluate,
            const std::function<bool()>& is_done);

}  // namespace fluctus

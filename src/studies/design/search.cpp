#include "studies/design/search.hpp"

#include <nlopt.h>
#include <cmath>
#include <exception>
#include <memory>
#include <numeric>

namespace fluctus {
namespace {

/// SLSQP starts from a unit Hessian, so it sees variables in units of the first step, and an objective of unit slope.
struct ScaledSearch {
  const std::vector<double>& start;
  double step;
  double objective_unit;
  const std::function<std::optional<DesignTrial>(const std::vector<double>&)>& evaluate;
  const std::function<bool()>& is_done;
  nlopt_opt optimiser;
  std::vector<double> place;
  DesignTrial trial;  ///< at that place or, if it failed, the last that did not
  bool has_failed = false;
  std::exception_ptr thrown{};

  void go_to(const double* scaled) noexcept {
    if (std::equal(place.begin(), place.end(), scaled)) return;
    std::copy_n(scaled, place.size(), place.begin());
    has_failed = true;
    try {
      std::vector<double> variables = start;
      for (std::size_t k = 0; k < place.size(); ++k) variables[k] += step * place[k];
      if (std::optional<DesignTrial> found = is_done() ? std::nullopt : evaluate(variables)) {
        trial = std::move(*found);
        has_failed = false;
      }
      if (is_done()) nlopt_force_stop(optimiser);
    } catch (const std::exception&) {
      thrown = std::current_exception();
      nlopt_force_stop(optimiser);
    }
  }

  double give(const Sloped& function, double unit, double* slopes) const {
    for (std::size_t k = 0; slopes != nullptr && k < place.size(); ++k) slopes[k] = function.slopes[k] * step / unit;
    return function.value / unit;
  }
};

struct ScaledConstraint {
  ScaledSearch* search;
  std::size_t number;
  double unit;
};

double unit_of(const Sloped& function, double step) {
  const double length =
      std::sqrt(std::inner_product(function.slopes.begin(), function.slopes.end(), function.slopes.begin(), 0.0));
  return length > 0 ? step * length : 1;
}

}  // namespace

void search(const std::vector<double>& start, const DesignTrial& at_start, const std::vector<bool>& is_equality,
            double first_step, const std::function<std::optional<DesignTrial>(const std::vector<double>&)>& evaluate,
            const std::function<bool()>& is_done) {
  const std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> optimiser(nlopt_create(NLOPT_LD_SLSQP, start.size()),
                                                                    nlopt_destroy);
  std::vector<double> place(start.size());
  ScaledSearch scaled{start, first_step, unit_of(at_start.objective, first_step), evaluate, is_done, optimiser.get(),
                      place, at_start};
  const nlopt_func objective = [](unsigned, const double* x, double* slopes, void* data) {
    auto& own = *static_cast<ScaledSearch*>(data);
    own.go_to(x);
    const double value = own.give(own.trial.objective, own.objective_unit, slopes);
    return own.has_failed ? HUGE_VAL : value;
  };
  const nlopt_func constraint = [](unsigned, const double* x, double* slopes, void* data) {
    const auto& [own, number, unit] = *static_cast<ScaledConstraint*>(data);
    own->go_to(x);
    return own->give(own->trial.constraints[number], unit, slopes);
  };
  nlopt_set_min_objective(optimiser.get(), objective, &scaled);
  std::vector<ScaledConstraint> constraints(is_equality.size());
  for (std::size_t k = 0; k < constraints.size(); ++k) {
    constraints[k] = {&scaled, k, unit_of(at_start.constraints[k], first_step)};
    (is_equality[k] ? nlopt_add_equality_constraint : nlopt_add_inequality_constraint)(optimiser.get(), constraint,
                                                                                       &constraints[k], 1e-6);
  }
  // In first steps. The bound keeps a constraint that is far from met from asking for a leap.
  constexpr double reach = 12;
  constexpr double least_step = 1e-4;
  nlopt_set_lower_bounds1(optimiser.get(), -reach);
  nlopt_set_upper_bounds1(optimiser.get(), reach);
  nlopt_set_xtol_abs1(optimiser.get(), least_step);
  double least = 0;
  nlopt_optimize(optimiser.get(), place.data(), &least);  // however it ends, the caller has seen every design
  if (scaled.thrown) std::rethrow_exception(scaled.thrown);
}

}  // namespace fluctus

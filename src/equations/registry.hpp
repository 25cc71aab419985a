#pragma once

#include <string_view>

#include "schemes/discretisation.hpp"

namespace fluctus {

struct EquationSet {
  std::string_view name;
  int dimension;
  int unknowns;
  bool is_gas;
  std::unique_ptr<Discretisation> (*discretise)(const LevelPlan& plan);
};

const std::vector<EquationSet>& equation_sets();

/// Throws InputError if there is none.
const EquationSet& find_equation_set(std::string_view name, int dimension);

}  // namespace fluctus

#pragma once

#include <string_view>

#include "schemes/discretisation.hpp"

namespace fluctus {

struct EquationSet : EquationTraits {
  int dimension;
  std::unique_ptr<Discretisation> (*discretise)(const LevelPlan& plan);
};

const std::vector<EquationSet>& equation_sets();

/// Whether the equations of this name describe a gas, with a free stream and forces.
bool is_gas(std::string_view name);

/// Throws InputError if there is none.
const EquationSet& find_equation_set(std::string_view name, int dimension);

}  // namespace fluctus

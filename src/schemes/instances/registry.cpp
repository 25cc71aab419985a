#include "schemes/instances/registry.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "fluctus/error.hpp"
#include "registered.hpp"

namespace fluctus {
namespace {

template <class Equations>
EquationSet equation_set(std::string_view name) {
  return {{name, Equations::size, Equations::is_gas}, Equations::dim, &make_discretisation<Equations, KernelReal>};
}

}  // namespace

const std::vector<EquationSet>& equation_sets() {
  static const std::vector<EquationSet> sets{FLUCTUS_EQUATION_SETS};
  return sets;
}

bool is_gas(std::string_view name) {
  return std::ranges::any_of(equation_sets(), [&](const EquationSet& set) { return set.name == name && set.is_gas; });
}

const EquationSet& find_equation_set(std::string_view name, int dimension) {
  for (const EquationSet& set : equation_sets()) {
    if (set.name == name && set.dimension == dimension) return set;
  }
  throw InputError(fmt::format("flow.equations: there are no equations \"{}\" for a mesh in {}D", name, dimension));
}

}  // namespace fluctus

#pragma once

#include "case/settings/settings.hpp"
#include "mesh/formats/solution_file.hpp"

// Between the units of a case and the solver's.
namespace fluctus {

StateSpec scaled(StateSpec state, const Units& units);
BoundaryCondition scaled(BoundaryCondition condition, const Units& units);

/// In SI units the temperature is added.
std::vector<Field> to_case_units(std::vector<Field> fields, const Settings& settings);
void to_solver_units(std::vector<Field>& fields, const Units& units);

/// What a solution in SI units holds to say so.
std::vector<GlobalValue> unit_globals(const Settings& settings);
/// Nothing for a scaled solution.
std::optional<Units> units_of(const Snapshot& solution);

}  // namespace fluctus

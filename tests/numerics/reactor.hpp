#pragma once

#include "numerics/problems.hpp"
#include "schemes/instances/registry.hpp"

// Seven species that are carried, diffuse and react: div(a u_k - nu grad u_k) = u_(k-1)^2 - 2 u_k + f_k(x), with
// u_(-1) = 0 and f made to fit a known solution. Its values hold on every boundary that is an inlet.
namespace fluctus::test {

inline constexpr int reactor_species = 7;

const EquationSet& reactor_equations();

double reactor_solution(int k, const Point& x);

/// Every boundary is an inlet; without viscosity, only where the flow enters the unit square.
Problem reactor_problem(const Mesh& mesh, double viscosity);

}  // namespace fluctus::test

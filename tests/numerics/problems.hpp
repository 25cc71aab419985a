#pragma once

#include "case/method.hpp"
#include "case/problem.hpp"

namespace fluctus::test {

using Function = std::function<double(const Point&)>;

Formula formula(Function function);
Formula constant(double value);

/// A gas in a free stream. Each boundary has the type that its name holds, and is a far field if it holds none.
Problem gas_problem(const Mesh& mesh, double mach, double alpha = 0);

/// A model equation whose first unknown is `inflow` wherever waves enter. Advection turns about the origin.
Problem model_problem(const Mesh& mesh, const std::string& equations, const Function& inflow);

BoundaryCondition& boundary(Problem& problem, const Mesh& mesh, const std::string& name);

/// The default method with this scheme, on one thread and with no hand-over to Newton.
Method cycles_with(const std::string& scheme = "rd");

/// Whether a scheme is defined for scalar equations only.
bool is_for_scalars(const std::string& scheme);

}  // namespace fluctus::test

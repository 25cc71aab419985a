#include "numerics/problems.hpp"

#include <stdexcept>

namespace fluctus::test {
namespace {

BoundaryType type_named(const std::string& name) {
  if (name == "airfoil" || name.ends_with("wall")) return BoundaryType::wall;
  if (name == "symmetry") return BoundaryType::symmetry;
  if (name == "inlet") return BoundaryType::inlet;
  return name == "outlet" ? BoundaryType::outlet : BoundaryType::farfield;
}

}  // namespace

Formula formula(Function function) { return {"a function", std::move(function)}; }

Formula constant(double value) {
  return formula([value](const Point&) { return value; });
}

Problem gas_problem(const Mesh& mesh, double mach, double alpha) {
  Problem problem;
  problem.flow.mach = mach;
  problem.flow.alpha = alpha;
  problem.flow.up = UpAxis::y;
  for (const Boundary& set : mesh.boundaries) problem.boundaries.emplace_back().type = type_named(set.name);
  return problem;
}

Problem model_problem(const Mesh& mesh, const std::string& equations, const Function& inflow) {
  Problem problem;
  problem.flow.equations = equations;
  if (equations == "advection") {
    problem.flow.velocity = {formula([](const Point& x) { return -x[1]; }),
                             formula([](const Point& x) { return x[0]; })};
  }
  BoundaryCondition inlet;
  inlet.type = BoundaryType::inlet;
  inlet.state.u = {formula(inflow)};
  if (equations == "cauchy_riemann") inlet.state.u.push_back(constant(0));
  problem.boundaries.assign(mesh.boundaries.size(), inlet);
  return problem;
}

BoundaryCondition& boundary(Problem& problem, const Mesh& mesh, const std::string& name) {
  for (std::size_t b = 0; b < mesh.boundaries.size(); ++b) {
    if (mesh.boundaries[b].name == name) return problem.boundaries[b];
  }
  throw std::invalid_argument("the mesh has no boundary " + name);
}

Method cycles_with(const std::string& scheme) {
  Method method;
  method.scheme.name = scheme;
  method.solver = SolverMethod::multigrid;
  method.threads = 1;
  return method;
}

bool is_for_scalars(const std::string& scheme) { return scheme == "eno2" || scheme.ends_with("-mezine"); }

}  // namespace fluctus::test

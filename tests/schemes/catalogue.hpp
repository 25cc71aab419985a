#pragma once

#include <gtest/gtest.h>

#include "numerics/discretised.hpp"
#include "numerics/meshes.hpp"
#include "numerics/vectors.hpp"

namespace fluctus::test {

/// Every named scheme that the equations allow, and the variants that run other code.
inline std::vector<Method> all_methods(bool scalar_equation) {
  std::vector<Method> methods;
  for (const std::string& name : recipe_names()) {
    if (scalar_equation || !is_for_scalars(name)) methods.push_back(cycles_with(name));
  }
  const auto variant = [&](const char* name) -> SchemeOptions& {
    return methods.emplace_back(cycles_with(name)).scheme;
  };
  variant("n-psi").limit_in = LimitIn::angle;
  variant("n-psi").limit_in = LimitIn::conservative;
  variant("lxf-psi").construction = Construction::pivot;
  variant("lxf-psi-d").theta = Theta::one;
  variant("lxf-psi-d").theta = Theta::below;
  variant("n-psi-d").background = 0;
  variant("cusp").background = 0;
  variant("jst").jst_switch = Switch::node;
  variant("slip").splitting = Splitting::cusp;
  variant("uslip").limiter = Limiter::superbee;
  return methods;
}

inline Recipe recipe_for_a_scalar(const Method& method) { return make_recipe(method, {"advection", 1, false}); }

inline std::string describe(const Mesh& mesh, const Method& method) {
  const SchemeOptions& s = method.scheme;
  return (testing::Message() << s.name << " on " << mesh.label << " (limit_in " << int(s.limit_in) << ", construction "
                             << int(s.construction) << ", theta " << int(s.theta) << ")")
      .GetString();
}

inline std::vector<Mesh> small_boxes() {
  std::vector<Mesh> meshes = distorted_boxes(2, 7);
  for (const Mesh& mesh : distorted_boxes(3, 4)) meshes.push_back(mesh);
  return meshes;
}

/// Calls check(mesh, method) for each pair.
template <class Check>
void for_each_pair(const std::vector<Mesh>& meshes, const std::vector<Method>& methods, const Check& check) {
  for (const Mesh& mesh : meshes) {
    for (const Method& method : methods) {
      SCOPED_TRACE(describe(mesh, method));
      check(mesh, method);
    }
  }
}

/// The sum of each unknown's values.
inline std::vector<double> totals(const mg::Vector& values, int width) {
  std::vector<double> sums(width);
  for (std::size_t k = 0; k < values.size(); ++k) sums[k % width] += values[k];
  return sums;
}

/// A model equation with no boundary terms.
inline Problem open_problem(const Mesh& mesh, const std::string& equations) {
  Problem problem = model_problem(mesh, equations, {});
  for (BoundaryCondition& condition : problem.boundaries) {
    condition.type = BoundaryType::outlet;
    condition.state = {};
  }
  return problem;
}

}  // namespace fluctus::test

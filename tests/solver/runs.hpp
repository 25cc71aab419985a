#pragma once

#include <gmock/gmock.h>

#include "base/point.hpp"
#include "numerics/meshes.hpp"
#include "numerics/problems.hpp"
#include "numerics/vectors.hpp"
#include "solver/solver.hpp"

namespace fluctus::test {

struct NoteTaker : Observer {
  void note(const std::string& text) override { notes.push_back(text); }
  std::vector<std::string> notes;
};

inline Result solve(const Mesh& mesh, const Problem& problem, const Method& method, Observer&& observer = {}) {
  Communicator alone;
  return FlowSolver(mesh, problem, method, alone).solve(observer);
}

/// Solves, and fails the test if the run does not converge.
inline Result converged(const Mesh& mesh, const Problem& problem, const Method& method = cycles_with()) {
  Result result = solve(mesh, problem, method);
  EXPECT_TRUE(result.converged()) << method.scheme.name << " is at " << result.residual_drop << ": " << result.message;
  return result;
}

inline const std::vector<double>& field(const Result& result, const std::string& name) {
  for (const Field& candidate : result.fields) {
    if (candidate.name == name) return candidate.values;
  }
  throw std::invalid_argument("the result has no field " + name);
}

inline double lowest(const std::vector<double>& values) { return *std::min_element(values.begin(), values.end()); }
inline double highest(const std::vector<double>& values) { return *std::max_element(values.begin(), values.end()); }

/// The mean over the nodes of |value - exact|.
inline double mean_error(const Mesh& mesh, const std::vector<double>& values, const Function& exact) {
  double sum = 0;
  for (std::size_t i = 0; i < values.size(); ++i) sum += std::abs(values[i] - exact(mesh.points[i]));
  return sum / static_cast<double>(values.size());
}

/// The values at the nodes where `inside` holds, of which there must be some.
template <class Inside>
std::vector<double> values_where(const Mesh& mesh, const std::vector<double>& values, const Inside& inside) {
  std::vector<double> found;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (inside(mesh.points[i])) found.push_back(values[i]);
  }
  if (found.empty()) throw std::invalid_argument("no node lies there");
  return found;
}

inline void expect_physical(const Result& result) {
  for (const Field& each : result.fields) EXPECT_TRUE(std::isfinite(largest_entry(each.values))) << each.name;
  EXPECT_GT(lowest(field(result, "density")), 0);
  EXPECT_GT(lowest(field(result, "pressure")), 0);
}

inline Mesh small_airfoil(CellMix cells = CellMix::quad) { return generated("naca0012", {64, 20}, cells); }

}  // namespace fluctus::test

#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "fluctus/case.hpp"
#include "fluctus/error.hpp"
#include "fluctus/mesh.hpp"
#include "fluctus/result.hpp"
#include "fluctus/solver.hpp"

// The whole library. Its functions throw InputError for bad input and Error for other failures; they print nothing.
namespace fluctus {

/// Reads or makes the mesh that a case names.
Mesh load_mesh(const Case& flow_case, const OnNote& on_note = {});

/// Solves a case. A solve that does not converge returns too, and its status says why. Files are written only if
/// output.directory is set.
Result solve(const Case& flow_case, const OnStep& on_step = {}, const OnNote& on_note = {});
/// The same on this mesh, whatever mesh the case names. Its cells and faces may have either orientation.
Result solve(const Case& flow_case, const Mesh& mesh, const OnStep& on_step = {}, const OnNote& on_note = {});

/// Solves a case, and differentiates "cl", "cd" or "cm". Throws Error if the flow does not converge.
std::vector<Gradient> gradient(const Case& flow_case, const std::vector<std::string>& of = {"cl", "cd", "cm"});

/// The values of one field, such as "mach", at the nodes.
const std::vector<double>& field(const Result& result, std::string_view name);

}  // namespace fluctus

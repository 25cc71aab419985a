#pragma once

#include <string>
#include <vector>

#include "studies/mesh_commands.hpp"
#include "studies/results/summary.hpp"

namespace fluctus {

/// The layout of the JSON that this release writes.
inline constexpr int json_format_version = 1;

std::string summary_json(const Summary& summary);
std::string compare_json(const std::vector<Comparison>& runs);
std::string info_json(const MeshInfo& info);

std::string gradient_json(const std::vector<Gradient>& gradients, bool at_fixed_lift);

}  // namespace fluctus

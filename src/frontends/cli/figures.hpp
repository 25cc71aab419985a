#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "studies/commands.hpp"
#include "studies/mesh_commands.hpp"

// The blocks of text that the console shows.
namespace fluctus {

/// The mesh, flow, boundary types, reference values and method in force.
std::string setup_text(const Setup& setup, bool has_forces);
std::string levels_text(const std::vector<std::int64_t>& levels, int threads);
/// Empty for one rank.
std::string ranks_text(const RankLoad& load);

/// Such as "converged to 8.1e-09 in 31 cycles, 0.09 s".
std::string outcome_text(const Result& result);
std::string summary_text(const Summary& summary, bool has_forces);
std::string gradient_text(const std::vector<Gradient>& gradients);
/// What an optimisation has gained.
std::string design_text(const Summary& summary);
std::string compare_text(const CompareOutcome& outcome);
std::string polar_text(const PolarOutcome& outcome);
std::string info_text(const Mesh& mesh, const MeshInfo& info);

}  // namespace fluctus

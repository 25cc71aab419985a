#pragma once

#include "studies/setup/setup.hpp"

// The files of `optimize`.
namespace fluctus {

inline constexpr const char* design_state_name = "design.json";

/// What a search needs in order to go on.
struct DesignState {
  std::string signature;  ///< of the first mesh, the variables and the number of flights
  std::vector<double> variables;
  std::vector<double> alphas;
  std::vector<DesignStep> steps;
};

std::string signature_of(const Mesh& mesh, const std::vector<Point>& some_displacements, std::size_t flights);
std::string design_state_text(const DesignState& state);
/// Throws InputError for a file that is missing, damaged, or of a search with another signature.
DesignState read_design_state(const std::filesystem::path& path, const std::string& signature, std::size_t variables,
                              std::size_t flights);

std::string design_csv(const std::vector<DesignStep>& steps);
/// In Selig's order; empty unless the faces form one closed curve in 2D.
std::string airfoil_text(const Mesh& mesh, const std::vector<Face>& faces, const std::string& title);

}  // namespace fluctus

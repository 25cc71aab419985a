#pragma once

#include <string>
#include <vector>

#include "outputs/report/report.hpp"

// The text of the CSV files. Numbers have the fewest digits that read back exactly, in any locale.
namespace fluctus {

std::string history_csv(const std::vector<Step>& history);
/// The histories one after another, each row with its label first.
std::string histories_csv(const std::vector<ComparedRun>& runs);
std::string surface_csv(const Mesh& mesh, const Problem& problem, const std::vector<Field>& fields);
std::string sections_csv(const std::vector<Section>& sections);
std::string polar_csv(const std::vector<PolarPoint>& points);

}  // namespace fluctus

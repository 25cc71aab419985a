#pragma once

#include <string>
#include <vector>

#include "case/problem.hpp"

namespace fluctus {

/// What --help, the manual and the shell's completion say of a key.
struct KeyHelp {
  std::string name;
  std::string flag;
  std::string values;
  std::string default_value;  ///< as TOML; empty where the help gives it or there is none
  std::string help;
  std::vector<std::string> choices;
};

std::vector<KeyHelp> key_reference();

/// The reference as one Markdown table for each section.
std::string key_reference_markdown();

/// In the order of BoundaryType.
const std::vector<std::string>& boundary_type_names();
inline const std::string& name_of(BoundaryType type) { return boundary_type_names()[static_cast<std::size_t>(type)]; }

}  // namespace fluctus

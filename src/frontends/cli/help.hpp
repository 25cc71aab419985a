#pragma once

#include <string>
#include <vector>

#include "frontends/cli/command_table.hpp"

namespace fluctus {

std::string program_help(const std::vector<Command>& commands);
std::string command_help(const Command& command);
/// What `fluctus keys` prints.
std::string keys_help();

/// Such as "fluctus run INPUT [options]".
std::string synopsis(const Command& command);

/// The man page, in roff.
std::string manual_page(const std::vector<Command>& commands);
/// A script for bash.
std::string completion_script(const std::vector<Command>& commands);

inline constexpr const char* program_summary =
    "solves steady compressible inviscid flow by residual distribution, multigrid and Newton-Krylov";

}  // namespace fluctus

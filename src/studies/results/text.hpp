#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "fluctus/result.hpp"

// Small pieces of messages and files.
namespace fluctus {

/// "1 face", "212 faces".
std::string counted(std::size_t count, std::string_view noun);

/// Quoted, where need be, so that a shell takes it as one word and expands nothing.
std::string shell_word(std::string_view text);
/// Quoted where need be, and marked so that a spreadsheet does not take it for a formula.
std::string csv_cell(std::string_view text);

std::string_view name_of(Phase phase);
std::string_view name_of(Status status);

}  // namespace fluctus

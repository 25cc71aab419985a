#pragma once

#include <cstdio>
#include <string>
#include <string_view>

#include "outputs/report/report.hpp"

namespace fluctus {

/// Prints and flushes. Control characters, which names from a file may hold, are shown as '?'. A closed pipe or a full
/// disk is not an error here, since the results matter more than the log.
void print(std::FILE* stream, std::string_view text);

/// Prints "error: message" and the like, with further lines indented to match.
void print_labelled(std::FILE* stream, std::string_view label, std::string_view message);

/// Aligned columns: the first and the last to the left, the others to the right.
std::string table_text(const TextTable& table);

}  // namespace fluctus

#pragma once

#include <string>
#include <string_view>
#include <vector>

// Tables of numbers, as people type them and as spreadsheets save them.
namespace fluctus::table {

inline bool contains(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

/// Without empty words.
std::vector<std::string> split(std::string_view text, std::string_view separators);

/// A comma separates words, unless something else does and it can be a decimal mark, as in "0,5;0,06".
std::vector<std::string> words_of(std::string line);

/// With empty ones, and without the quotes, between which a delimiter parts nothing.
std::vector<std::string> cells_of(std::string_view line, char delimiter);

/// Removes the first line from `text`, and returns it.
std::string_view take_line(std::string_view& text);
std::string_view without_comment(std::string_view line);

[[noreturn]] void fail_at_line(const std::string& label, std::size_t line, std::string_view cause);

}  // namespace fluctus::table

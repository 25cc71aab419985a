#include "base/files/text_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/files/text_file.hpp"
#include "fluctus/error.hpp"

namespace fluctus::table {

std::vector<std::string> split(std::string_view text, std::string_view separators) {
  std::vector<std::string> words;
  for (std::size_t start = text.find_first_not_of(separators); start != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(separators, start);
    words.emplace_back(text.substr(start, end - start));
    start = text.find_first_not_of(separators, end);
  }
  return words;
}

std::vector<std::string> words_of(std::string line) {
  constexpr std::string_view unicode_minus = "\xE2\x88\x92";
  for (std::size_t at = 0; (at = line.find(unicode_minus, at)) != std::string::npos;) line.replace(at, 3, 1, '-');
  // Brackets round a whole point are dropped; round one number they may be a spreadsheet's minus sign.
  const std::string separators = std::string(" \t\f\x1a;|\"") + (trim(line).starts_with('(') ? "()" : "");
  std::vector<std::string> words = split(line, separators);
  std::erase(words, ",");
  const auto may_be_decimal = [](const std::string& word) {
    return std::count(word.begin(), word.end(), ',') <= 1 && !contains(word, ".") && word.back() != ',';
  };
  if (words.size() < 2 || !std::all_of(words.begin(), words.end(), may_be_decimal))
    return split(line, separators + ",");
  for (std::string& word : words) std::replace(word.begin(), word.end(), ',', '.');
  return words;
}

std::vector<std::string> cells_of(std::string_view line, char delimiter) {
  std::vector<std::string> cells(1);
  bool is_quoted = false;
  for (const char c : line) {
    is_quoted = is_quoted != (c == '"');
    if (c == delimiter && !is_quoted) {
      cells.emplace_back();
    } else if (c != '"') {
      cells.back() += c;
    }
  }
  return cells;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

std::string_view without_comment(std::string_view line) {
  if (trim(line).starts_with('%') || trim(line).starts_with("//")) return {};
  return line.substr(0, line.find_first_of("#!"));
}

void fail_at_line(const std::string& label, std::size_t line, std::string_view cause) {
  throw InputError(fmt::format("{}: line {}: {}", label, line, cause));
}

}  // namespace fluctus::table

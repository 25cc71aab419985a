#include "frontends/cli/terminal.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace fluctus {

void print(std::FILE* stream, std::string_view text) {
  std::string safe(text);
  std::replace_if(
      safe.begin(), safe.end(), [](unsigned char c) { return (c < ' ' && c != '\n') || c == 0x7f; }, '?');
  std::fwrite(safe.data(), 1, safe.size(), stream);
  std::fflush(stream);
}

void print_labelled(std::FILE* stream, std::string_view label, std::string_view message) {
  std::string text(label);
  for (const char c : message) text += c == '\n' ? '\n' + std::string(label.size(), ' ') : std::string(1, c);
  print(stream, text + '\n');
}

std::string table_text(const TextTable& table) {
  std::vector<std::vector<std::string>> rows{table.columns};
  rows.insert(rows.end(), table.rows.begin(), table.rows.end());
  std::vector<std::size_t> widths(table.columns.size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const auto& row : rows) {
    text += fmt::format("{:<{}}", row.front(), widths.front());
    for (std::size_t i = 1; i + 1 < row.size(); ++i) text += fmt::format("  {:>{}}", row[i], widths[i]);
    text += (row.back().empty() ? "" : "  ") + row.back() + '\n';
  }
  return text;
}

}  // namespace fluctus

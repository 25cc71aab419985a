#include "studies/results/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/files/text_file.hpp"

namespace fluctus {
namespace {

std::string quoted_with(char quote, std::string_view text, std::string_view inner_quote) {
  std::string result(1, quote);
  for (const char& c : text) result += c == quote ? inner_quote : std::string_view(&c, 1);
  return result + quote;
}

}  // namespace

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string shell_word(std::string_view text) {
  const bool plain = !text.empty() && std::all_of(text.begin(), text.end(), [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
           std::string_view("_-.=/:+").find(c) != std::string_view::npos;
  });
  return plain ? std::string(text) : quoted_with('\'', text, "'\\''");
}

std::string csv_cell(std::string_view text) {
  const std::string_view start = trim(text).substr(0, 1);
  const std::string cell = (start.find_first_of("=+-@") == 0 ? "'" : "") + std::string(text);
  return cell.find_first_of(",;\"\t\r\n") == std::string::npos ? cell : quoted_with('"', cell, "\"\"");
}

std::string_view name_of(Phase phase) {
  constexpr std::array names{"multigrid", "newton", "time"};
  return names.at(static_cast<std::size_t>(phase));
}

std::string_view name_of(Status status) {
  constexpr std::array names{"converged", "cycle limit", "stalled", "interrupted", "diverged"};
  return names.at(static_cast<std::size_t>(status));
}

}  // namespace fluctus

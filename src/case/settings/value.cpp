#include "case/settings/value.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/files/text_file.hpp"

namespace fluctus {
namespace {

std::string toml_string(std::string_view text) {
  std::string result = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') {
      result += {'\\', c};
    } else if ((c >= 0 && c < ' ') || c == '\x7f') {
      result += fmt::format("\\u{:04x}", static_cast<int>(c));
    } else {
      result += c;
    }
  }
  return result + '"';
}

bool is_bare_key(std::string_view part) {
  return !part.empty() && std::all_of(part.begin(), part.end(), [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' || c == '-';
  });
}

}  // namespace

std::string toml_value(const Value& value) {
  if (const auto* truth = value.as<bool>()) return *truth ? "true" : "false";
  if (const auto* whole = value.as<std::int64_t>()) return std::to_string(*whole);
  if (const auto* text = value.as<std::string>()) return toml_string(*text);
  if (const auto* number = value.as<double>()) {
    const std::string digits = fmt::format("{}", *number);
    return digits.find_first_of(".en") == std::string::npos ? digits + ".0" : digits;
  }
  std::string items;
  for (const Value& item : *value.as<Value::List>()) items += (items.empty() ? "" : ", ") + toml_value(item);
  return "[" + items + "]";
}

std::string toml_key(const KeyPath& path) {
  std::string key;
  for (const std::string& part : path) key += (key.empty() ? "" : ".") + (is_bare_key(part) ? part : toml_string(part));
  return key;
}

KeyPath split_key(std::string_view key) {
  KeyPath path(1);
  char quote = 0;
  for (const char c : trim(key)) {
    if (quote == 0 && c == '.') {
      path.emplace_back();
    } else if (quote == 0 && path.back().empty() && (c == '"' || c == '\'')) {
      quote = c;
    } else if (c == quote) {
      quote = 0;
    } else {
      path.back() += c;
    }
  }
  return path;
}

std::vector<std::string> split_list(std::string_view text, std::string_view separators) {
  std::vector<std::string> parts;
  std::size_t start = 0;
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    depth += static_cast<int>(text[i] == '(') - static_cast<int>(text[i] == ')');
    if (depth != 0 || separators.find(text[i]) == std::string_view::npos) continue;
    parts.emplace_back(trim(text.substr(start, i - start)));
    start = i + 1;
  }
  parts.emplace_back(trim(text.substr(start)));
  return parts;
}

}  // namespace fluctus

#include "case/settings/case_file.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>

#include "base/files/text_file.hpp"
#include "case/settings/editor.hpp"
#include "fluctus/error.hpp"

namespace fluctus {
namespace {

/// The position after the string or comment that starts at `start`.
std::size_t skip_text(std::string_view text, std::size_t start) {
  const char quote = text[start];
  if (quote == '#') return std::min(text.find('\n', start), text.size());
  const bool long_string = text.substr(start, 3) == std::string(3, quote);
  const std::string end(long_string ? 3 : 1, quote);
  std::size_t i = start + end.size();
  while (i < text.size() && text.substr(i, end.size()) != end) i += quote == '"' && text[i] == '\\' ? 2 : 1;
  i += end.size();
  while (long_string && i < text.size() && text[i] == quote) ++i;  // it may end with quotes of its own
  return i;
}

/// toml++ recurses once for each part of a dotted key, without a limit.
void check_nesting(std::string_view text, const std::string& label) {
  int brackets = 0;
  int dots = 0;
  for (std::size_t i = 0; i < text.size();) {
    const char c = text[i];
    brackets += static_cast<int>(c == '[' || c == '{') - static_cast<int>(c == ']' || c == '}');
    dots = c == '.' ? dots + 1 : (c == '=' || c == ',' || c == '\n' ? 0 : dots);
    if (brackets > max_case_nesting || dots >= max_case_nesting) {
      throw InputError(fmt::format("{}:{}: keys, tables and lists nest at most {} deep", label,
                                   std::count(text.begin(), text.begin() + i, '\n') + 1, max_case_nesting));
    }
    i = c == '#' || c == '"' || c == '\'' ? skip_text(text, i) : i + 1;
  }
}

Value value_of(const toml::node& node, const std::string& place) {
  if (const auto* truth = node.as_boolean()) return {truth->get()};
  if (const auto* whole = node.as_integer()) return {whole->get()};
  if (const auto* number = node.as_floating_point()) return {number->get()};
  if (const auto* text = node.as_string()) return {text->get()};
  if (!node.is_array()) {
    throw InputError(place + (node.is_table() ? ": no key takes a list of tables\nwrite [section], not [[section]]"
                                              : ": no key takes a date or a time\nput text in quotes"));
  }
  Value::List items;
  for (const toml::node& item : *node.as_array()) items.push_back(value_of(item, place));
  return {items};
}

struct Entry {
  KeyPath path;
  const toml::node* node;
};

/// The values below a node, with their keys, in the order of the text.
std::vector<Entry> entries_of(const toml::node& root, const KeyPath& path) {
  std::vector<Entry> entries;
  std::vector<Entry> open{{path, &root}};
  while (!open.empty()) {
    const Entry entry = std::move(open.back());
    open.pop_back();
    if (!entry.node->is_table()) {
      entries.push_back(entry);
      continue;
    }
    for (const auto& [key, node] : *entry.node->as_table()) {
      open.push_back({entry.path, &node});
      open.back().path.emplace_back(key.str());
    }
  }
  std::sort(entries.begin(), entries.end(),
            [](const Entry& a, const Entry& b) { return a.node->source().begin < b.node->source().begin; });
  return entries;
}

std::string_view line_of(std::string_view text, std::size_t number) {
  for (; number > 1; --number) text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
  return text.substr(0, text.find('\n'));
}

/// The usual slips of those who are new to TOML.
std::string advice_for(std::string_view line) {
  if (line.find("“") != std::string::npos || line.find("‘") != std::string::npos) return "use straight quotes";
  if (line.find('\\') != std::string::npos) return "write paths with /, not \\";
  if (line.find('=') == std::string::npos) return "a line holds [section] or key = value";
  return "give each key once; put text in quotes; write numbers like 0.5 or 1e-8, and true or false in lower case";
}

toml::table parse_toml(std::string_view text, const std::string& label) {
  check_nesting(text, label);
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    const std::string_view line = text.empty() ? text : line_of(text, error.source().begin.line);
    throw InputError(fmt::format("{}:{}: {}, in {}\n{}", label, error.source().begin.line, error.description(),
                                 excerpt(trim(line)), advice_for(line)));
  }
}

void check_version(const toml::node& node, const std::string& label) {
  const std::int64_t version = node.value_or(std::int64_t{0});
  if (version < 1) throw InputError(label + ": format_version must be a whole number, at least 1");
  if (version > case_format_version) {
    throw InputError(fmt::format("{}: its format_version is {}, and this release reads up to {}\nuse a newer Fluctus",
                                 label, version, case_format_version));
  }
}

void set_from_text(Settings& settings, const KeyPath& path, std::string_view text, const std::string& place) {
  Editor editor(settings);
  const bool looks_like_toml = !text.empty() && std::string_view("[{\"'").find(text[0]) != std::string::npos;
  const bool typed = is_expert_key(path) && (text == "true" || text == "false" || parse_number(text));
  if (!looks_like_toml && !typed) return editor.set(path, {std::string(text)}, {place});
  const toml::table table = parse_toml(fmt::format("value = {}", text), place);
  for (const Entry& entry : entries_of(*table.get("value"), path)) {
    editor.set(entry.path, value_of(*entry.node, place), {place});
  }
}

}  // namespace

Settings parse_case(std::string_view text, const std::string& label, const std::filesystem::path& folder) {
  toml::table table = parse_toml(text, label);
  // First, since a newer file may have keys that this release does not know.
  if (const toml::node* version = table.get("format_version")) check_version(*version, label);
  table.erase("format_version");

  const std::vector<Entry> entries = entries_of(table, {});
  if (entries.size() > max_case_values) {
    throw InputError(fmt::format("{}: a case file has at most {} keys", label, max_case_values));
  }
  Settings settings;
  Editor editor(settings);
  for (const Entry& entry : entries) {
    const std::string place = fmt::format("{}:{}", label, entry.node->source().begin.line);
    editor.set(entry.path, value_of(*entry.node, place), {place, folder});
  }
  return settings;
}

Settings read_case(const std::filesystem::path& path) {
  std::string bytes = read_bytes(path, max_case_bytes + 1);
  if (bytes.size() > max_case_bytes) {
    throw InputError(fmt::format("{}: a case file has at most {} MB", path.string(), max_case_bytes >> 20));
  }
  Settings settings = parse_case(decode_text(std::move(bytes)), path.string(), path.parent_path());
  settings.case_file = path;
  return settings;
}

void override_setting(Settings& settings, std::string_view key, std::string_view text, const std::string& place) {
  Settings changed = settings;
  set_from_text(changed, split_key(key), trim(text), place);
  if (!changed.mesh_file.empty() && changed.mesh_file != settings.mesh_file) changed.mesh = {};
  if (!changed.mesh.shape.empty() && changed.mesh.shape != settings.mesh.shape) changed.mesh_file.clear();
  settings = std::move(changed);
}

}  // namespace fluctus

#include "case/settings/key_reference.hpp"

#include <fmt/core.h>

#include "case/settings/keys.hpp"

namespace fluctus {

std::vector<KeyHelp> key_reference() {
  std::vector<KeyHelp> reference;
  const auto add = [&](const std::string& prefix, const std::vector<Key>& keys) {
    for (const Key& key : keys) {
      const std::optional<Value> value = key.write({});
      reference.push_back({prefix + key.name, std::string(key.flag), key.description, value ? toml_value(*value) : "",
                           std::string(key.help), key.choices});
    }
  };
  Settings settings;
  BoundarySetting boundary;
  add("", keys_of(settings));
  add("boundaries.NAME.", keys_of(boundary));
  return reference;
}

std::string key_reference_markdown() {
  const auto code = [](const std::string& text) { return text.empty() ? text : "`" + text + "`"; };
  std::string text;
  std::string section;
  for (const KeyHelp& key : key_reference()) {
    if (const std::string head = key.name.substr(0, key.name.find('.')); head != section) {
      section = head;
      text += fmt::format("\n### {}\n\n| key | meaning | values | default |\n|---|---|---|---|\n", section);
    }
    text += fmt::format("| {}{} | {} | {} | {} |\n", code(key.name), key.flag.empty() ? "" : ", " + code(key.flag),
                        key.help, key.values, code(key.default_value));
  }
  return text.substr(1);
}

}  // namespace fluctus

#include "case/settings/editor.hpp"

#include <fmt/core.h>

#include "case/settings/keys.hpp"
#include "case/settings/words.hpp"

namespace fluctus {
namespace {

std::string plain_key(const KeyPath& path) {
  std::string key = lower_case(toml_key(path));
  std::replace(key.begin(), key.end(), '-', '_');
  return key;
}

std::string last_part(const std::string& key) { return key.substr(key.rfind('.') + 1); }

/// The nearest key; failing that, the keys in other sections that end alike, or those of the section named.
std::string suggest(const std::string& name, const std::vector<Key>& keys, const std::string& prefix) {
  std::vector<std::string> names;
  std::vector<std::string> endings;
  std::vector<std::string> same_ending;
  std::vector<std::string> below;
  for (const Key& key : keys) {
    names.push_back(key.name);
    endings.push_back(last_part(key.name));
    const bool is_flag = key.flag == "--" + last_part(name);
    if (endings.back() == last_part(name) || is_flag) same_ending.push_back(prefix + key.name);
    if (key.name.starts_with(name + ".")) below.push_back(key.name);
  }
  if (!below.empty()) return fmt::format("it is a section, with the keys {}", join_words(below, " and "));
  std::string nearest = nearest_word(name, names);
  if (!same_ending.empty() && last_part(nearest) != last_part(name)) {
    return fmt::format("did you mean {}?", join_words(same_ending));
  }
  if (const std::string ending = nearest_word(last_part(name), endings); nearest.empty() && !ending.empty()) {
    nearest = names[std::find(endings.begin(), endings.end(), ending) - endings.begin()];
  }
  return nearest.empty() ? "`fluctus keys` lists the keys" : fmt::format("did you mean {}{}?", prefix, nearest);
}

void assign(const std::vector<Key>& keys, const std::string& prefix, const std::string& name, const Value& value,
            const Origin& origin) {
  const auto key = std::find_if(keys.begin(), keys.end(), [&](const Key& k) { return k.name == name; });
  if (key == keys.end()) {
    throw InputError(
        fmt::format("{}: unknown key {}\n{}", origin.place, excerpt(prefix + name), suggest(name, keys, prefix)));
  }
  try {
    key->read(value, origin.folder);
  } catch (const InputError& advice) {
    const auto* text = value.as<std::string>();
    throw InputError(fmt::format("{}: {}{} must be {}, not {}{}{}", origin.place, prefix, name, key->description,
                                 excerpt(text != nullptr ? *text : toml_value(value)), *advice.what() != 0 ? "\n" : "",
                                 advice.what()));
  }
}

void set_expert(NewtonOptions& newton, const KeyPath& path, const Value& value, const Origin& origin) {
  ExpertParameter parameter{{path.begin() + 2, path.end()}, {}};
  std::visit(
      [&](const auto& given) {
        if constexpr (std::is_same_v<decltype(given), const Value::List&>) {
          throw InputError(
              fmt::format("{}: {} must be a number, a string, true or false\nTrilinos reads a list from "
                          "a string such as \"{{1, 2}}\"",
                          origin.place, toml_key(path)));
        } else {
          parameter.value = given;
        }
      },
      value.data);
  std::vector<ExpertParameter>& list = lower_case(path[1]) == "belos" ? newton.belos : newton.muelu;
  std::erase_if(list, [&](const ExpertParameter& earlier) {
    const auto [a, b] =
        std::mismatch(earlier.path.begin(), earlier.path.end(), parameter.path.begin(), parameter.path.end());
    return a == earlier.path.end() || b == parameter.path.end();
  });
  list.push_back(std::move(parameter));
}

}  // namespace

bool is_expert_key(const KeyPath& path) {
  if (path.size() < 3) return false;
  const std::string table = plain_key({path[0], path[1]});
  return table == "newton.belos" || table == "newton.muelu";
}

Editor::Editor(Settings& settings) : settings_(settings), keys_(keys_of(settings)) {}
Editor::~Editor() = default;

void Editor::set(const KeyPath& path, const Value& value, const Origin& origin) {
  if (is_expert_key(path)) return set_expert(settings_.method.newton, path, value, origin);
  if (path.size() > 1) {
    const std::string section = lower_case(path[0]);
    if (section == "boundaries") return set_boundary(path, value, origin);
    if (!nearest_word(section, {"boundaries", "boundary", "bc"}).empty()) {
      throw InputError(fmt::format("{}: unknown section {}\ndid you mean boundaries?", origin.place, excerpt(path[0])));
    }
  }
  assign(keys_, "", plain_key(path), value, origin);
}

void Editor::set_boundary(const KeyPath& path, const Value& value, const Origin& origin) {
  std::vector<BoundarySetting>& all = settings_.boundaries;
  const auto earlier =
      std::find_if(all.begin(), all.end(), [&](const BoundarySetting& b) { return b.name == path[1]; });
  BoundarySetting boundary = earlier == all.end() ? BoundarySetting{path[1], {}, {}} : *earlier;
  const std::string name = path.size() == 2 ? "type" : plain_key({path.begin() + 2, path.end()});
  assign(keys_of(boundary), toml_key({"boundaries", path[1]}) + ".", name, value, origin);
  if (earlier != all.end()) {
    if (earlier->type && earlier->type != boundary.type)
      boundary = {path[1], boundary.type, {}};  // without the old type's data
    all.erase(earlier);
  }
  all.push_back(std::move(boundary));
}

}  // namespace fluctus

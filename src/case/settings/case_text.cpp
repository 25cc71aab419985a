#include <fmt/core.h>

#include "case/settings/case_file.hpp"
#include "case/settings/keys.hpp"

namespace fluctus {
namespace {

/// Keys that nothing reads in this case would only be noise.
bool in_force(const std::string& key, const Settings& settings) {
  if (key.starts_with("mesh.wing.")) return lower_case(settings.mesh.shape) == "wing";
  if (key.starts_with("mesh.")) return (key == "mesh.file") != settings.mesh_file.empty();
  if (key.starts_with("polar.")) return !settings.polar.alpha.empty() || !settings.polar.mach.empty();
  if (key == "flow.turbulence" || key == "flow.viscosity") return settings.flow.reynolds.has_value();
  if (key.starts_with("time.")) return settings.method.end_time.has_value();
  return key != "flow.change_alpha" || settings.method.change_after;
}

/// A type, or an inline table.
std::string boundary_text(BoundarySetting& boundary) {
  std::string table;
  std::vector<Value> values;
  for (const Key& key : keys_of(boundary)) {
    if (const std::optional<Value> value = key.write({})) {
      table += fmt::format("{}{} = {}", table.empty() ? "" : ", ", key.name, toml_value(*value));
      values.push_back(*value);
    }
  }
  return boundary.type && values.size() == 1 ? toml_value(values[0]) : "{ " + table + " }";
}

void add_experts(SettingList& list, std::string_view table, const std::vector<ExpertParameter>& parameters) {
  for (const ExpertParameter& parameter : parameters) {
    const Value value = std::visit([](const auto& given) { return Value{given}; }, parameter.value);
    list.emplace_back(fmt::format("newton.{}.{}", table, toml_key(parameter.path)), toml_value(value));
  }
}

}  // namespace

SettingList settings_in_force(Settings settings, const std::filesystem::path& folder) {
  SettingList list;
  for (const Key& key : keys_of(settings)) {
    if (!in_force(key.name, settings)) continue;
    if (const std::optional<Value> value = key.write(folder)) list.emplace_back(key.name, toml_value(*value));
    if (key.name == "newton.preconditioner") {
      add_experts(list, "belos", settings.method.newton.belos);
      add_experts(list, "muelu", settings.method.newton.muelu);
    }
  }
  for (BoundarySetting& boundary : settings.boundaries) {
    list.emplace_back(toml_key({"boundaries", boundary.name}), boundary_text(boundary));
  }
  return list;
}

std::string case_text(const Settings& settings, const std::filesystem::path& folder) {
  std::string text = fmt::format(
      "# Every setting in force. Fluctus chooses for the keys that are absent; `fluctus keys` explains them all.\n"
      "format_version = {}\n",
      case_format_version);
  std::string section;
  for (const auto& [key, value] : settings_in_force(settings, folder)) {
    const std::size_t dot = key.find('.');
    if (dot != std::string::npos && key.substr(0, dot) != section) {
      section = key.substr(0, dot);
      text += fmt::format("\n[{}]\n", section);
    }
    text += fmt::format("{} = {}\n", key.substr(dot + 1), value);
  }
  return text;
}

}  // namespace fluctus

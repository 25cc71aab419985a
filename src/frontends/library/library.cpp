#include <fmt/core.h>

#include <algorithm>

#include "base/files/text_file.hpp"
#include "callbacks.hpp"
#include "case/settings/case_file.hpp"
#include "case/settings/editor.hpp"
#include "case/settings/input.hpp"
#include "case/settings/key_reference.hpp"
#include "case/settings/words.hpp"
#include "fluctus/fluctus.hpp"
#include "outputs/surface.hpp"
#include "studies/commands.hpp"
#include "studies/setup/setup.hpp"

namespace fluctus {
namespace {

Result solve_alone(Settings settings, const Mesh* mesh, Callbacks callbacks) {
  if (settings.adapt.tolerance)
    throw InputError(
        "adapt.tolerance changes the mesh, which solve() cannot return\nuse a Solver, whose mesh() is the adapted one");
  Communicator one_process;
  const Context context{one_process, callbacks, name_of_input(settings.output.directory.string())};
  return run(std::move(settings), context, mesh).result;
}

}  // namespace

const Settings& settings_in(const Case& flow_case) { return *flow_case.settings_; }

Case::Case() : settings_(std::make_unique<Settings>()) {}
Case::Case(const Case& other) : settings_(std::make_unique<Settings>(*other.settings_)) {}
Case::~Case() = default;

Case& Case::operator=(const Case& other) {
  if (this != &other) *settings_ = *other.settings_;
  return *this;
}

Case Case::load(const std::string& input) {
  Case loaded;
  *loaded.settings_ = settings_for(input);
  return loaded;
}

Case& Case::set(std::string_view key, std::string_view value) {
  override_setting(*settings_, key, value, "Case::set");
  return *this;
}

Case& Case::set(std::string_view key, double value) { return set(key, fmt::format("{}", value)); }

Case& Case::option(std::string_view name, std::string_view value) {
  const std::string flag = fmt::format("--{}", name);
  const std::vector<KeyHelp> keys = key_reference();
  const auto is_of_run = [](const KeyHelp& key) {
    return !key.name.starts_with("polar.") && !key.name.starts_with("compare.") && !key.name.starts_with("design.") &&
           !key.name.starts_with("gradient.");
  };
  std::vector<std::string> names;
  for (const KeyHelp& key : keys) {
    if (!is_of_run(key) || !key.flag.starts_with("--")) continue;
    names.push_back(key.flag.substr(2));
    if (key.flag != flag) continue;
    Settings changed = *settings_;
    yield_to_flag(changed, flag);
    Editor(changed).set(split_key(key.name), {std::string(value)}, {std::string(name)});
    *settings_ = std::move(changed);
    return *this;
  }
  throw InputError(fmt::format("there is no option {}\nthere are {}", excerpt(name), join_words(names, " and ")));
}

std::string Case::toml() const { return case_text(*settings_); }

Mesh load_mesh(const Case& flow_case, const OnNote& on_note) {
  check_mesh_settings(settings_in(flow_case));
  std::vector<std::string> notes;
  Mesh mesh = load_mesh(settings_in(flow_case), notes);
  for (const std::string& note : notes) {
    if (on_note) on_note(note);
  }
  return mesh;
}

Result solve(const Case& flow_case, const OnStep& on_step, const OnNote& on_note) {
  return solve_alone(settings_in(flow_case), nullptr, {on_step, on_note});
}

Result solve(const Case& flow_case, const Mesh& mesh, const OnStep& on_step, const OnNote& on_note) {
  return solve_alone(without_mesh(settings_in(flow_case)), &mesh, {on_step, on_note});
}

const std::vector<double>& field(const Result& result, std::string_view name) {
  if (const std::vector<double>* values = find_field(result.fields, name)) return *values;
  std::vector<std::string> names;
  for (const Field& present : result.fields) names.push_back(present.name);
  throw InputError(fmt::format("the result has no field {}\nit has {}", excerpt(name), join_words(names, " and ")));
}

}  // namespace fluctus

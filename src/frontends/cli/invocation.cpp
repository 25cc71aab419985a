#include <fmt/core.h>

#include "base/files/text_file.hpp"
#include "case/settings/case_file.hpp"
#include "case/settings/editor.hpp"
#include "case/settings/input.hpp"
#include "fluctus/error.hpp"
#include "frontends/cli/arguments.hpp"

namespace fluctus {
namespace {

/// The place of the '=' in KEY=VALUE or NAME=TYPE. A value may hold more of them, and so may a set's name.
std::size_t equals_sign(const GivenOption& given) {
  const std::size_t place = given.option.flag == "--bc" ? given.text.rfind('=') : given.text.find('=');
  if (place == std::string::npos || place == 0) {
    throw InputError(fmt::format("{} takes {}, not {}", given.option.flag, given.option.argument, excerpt(given.text)));
  }
  return place;
}

void apply(const GivenOption& given, Settings& settings) {
  const std::string& flag = given.option.flag;
  const std::string& text = given.text;
  if (flag == "--set") {
    const std::size_t sign = equals_sign(given);
    override_setting(settings, text.substr(0, sign), text.substr(sign + 1), flag);
  } else if (flag == "--bc") {
    const std::size_t sign = equals_sign(given);
    Editor(settings).set({"boundaries", text.substr(0, sign)}, {text.substr(sign + 1)}, {flag});
  } else if (!given.option.key.empty()) {
    const bool one_item = !given.option.key_for_one.empty() && text.find(',') == std::string::npos;
    Editor(settings).set(split_key(one_item ? given.option.key_for_one : given.option.key), {text}, {flag});
  }
}

}  // namespace

std::optional<std::string> Invocation::value_of(std::string_view flag) const {
  std::optional<std::string> value;
  for (const GivenOption& given : options) {
    if (given.option.flag == flag) value = given.text;
  }
  return value;
}

Settings settings_of(const Invocation& invocation) {
  const std::string& input = invocation.operands.front();
  Settings settings = settings_for(input);
  for (const GivenOption& given : invocation.options) yield_to_flag(settings, given.option.flag);
  std::string constraints;
  for (GivenOption given : invocation.options) {
    if (given.option.flag == "--constraint") given.text = constraints += (constraints.empty() ? "" : ",") + given.text;
    apply(given, settings);
  }
  if (settings.output.directory.empty()) settings.output.directory = "results/" + name_of_input(input);
  return settings;
}

}  // namespace fluctus

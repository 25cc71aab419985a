#include <fmt/core.h>

#include "case/settings/key_reference.hpp"
#include "frontends/cli/help.hpp"

namespace fluctus {
namespace {

std::string spaced(const std::vector<std::string>& words) {
  std::string text;
  for (const std::string& word : words) text += (text.empty() ? "" : " ") + word;
  return text;
}

/// A branch of a `case` on "COMMAND PREVIOUS-WORD".
std::string branch(const std::string& pattern, const std::vector<std::string>& words) {
  return fmt::format("    {}) words='{}' ;;\n", pattern, spaced(words));
}

}  // namespace

std::string completion_script(const std::vector<Command>& commands) {
  std::vector<std::string> names{"--help", "--version"};
  std::string values;
  std::string flags;
  for (const Command& command : commands) {
    if (command.summary.empty()) continue;
    names.push_back(command.name);
    std::vector<std::string> own{"--help"};
    for (const Option& option : command.options) {
      own.push_back(option.flag);
      if (!option.choices.empty()) values += branch(fmt::format("'{} {}'", command.name, option.flag), option.choices);
    }
    flags += branch(fmt::format("'{} '*", command.name), own);
  }
  std::vector<std::string> keys;
  for (const KeyHelp& key : key_reference()) {
    if (!key.name.starts_with("boundaries.")) keys.push_back(key.name + "=");
  }
  return fmt::format(R"(# Completion of fluctus for bash. Where it offers nothing, bash offers file names.
_fluctus() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} context="${{COMP_WORDS[1]}} ${{COMP_WORDS[COMP_CWORD - 1]}}" words=
  case $context in
{}    *' --set') words='{}'; compopt -o nospace 2>/dev/null ;;
  esac
  [[ $context == *' =' && ${{COMP_WORDS[COMP_CWORD - 3]}} == --bc ]] && words='{}'
  [[ $word == -* ]] && case $context in
{}  esac
  ((COMP_CWORD == 1)) && words='{}'
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -F _fluctus fluctus
)",
                     values, spaced(keys), spaced(boundary_type_names()), flags, spaced(names));
}

}  // namespace fluctus

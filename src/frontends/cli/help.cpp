#include "frontends/cli/help.hpp"

#include <fmt/core.h>

#include <utility>

#include "case/settings/key_reference.hpp"

namespace fluctus {
namespace {

constexpr std::size_t line_width = 100;

/// A term, and its explanation wrapped in a column that starts at `indent`.
std::string entry(const std::string& term, std::string_view text, std::size_t indent) {
  std::string lines;
  std::string line = "  " + term;
  if (line.size() + 2 > indent) lines = std::exchange(line, "") + "\n";
  while (!text.empty()) {
    const std::size_t room = line_width - indent;
    const std::size_t end = std::min(text.size() <= room ? text.size() : text.rfind(' ', room), text.size());
    lines += fmt::format("{:<{}}{}\n", std::exchange(line, ""), indent, text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return lines;
}

std::string example_text(const Example& example) {
  return fmt::format("  fluctus {}\n      {}\n", example.line, example.purpose);
}

}  // namespace

std::string synopsis(const Command& command) {
  std::string text = "fluctus " + command.name;
  for (const Operand& operand : command.operands) text += " " + operand.name;
  return text + " [options]";
}

std::string program_help(const std::vector<Command>& commands) {
  std::string list;
  std::string examples;
  for (const Command& command : commands) {
    if (!command.summary.empty()) list += entry(command.name, command.summary, 12);
    if (!command.examples.empty()) examples += example_text(command.examples.front());
  }
  std::string codes;
  for (std::size_t code = 0; code < exit_code_meanings().size(); ++code) {
    codes += entry(std::to_string(code), exit_code_meanings()[code], 5);
  }
  return fmt::format(
      "Fluctus {}.\n\nUsage: fluctus COMMAND ...\n       fluctus COMMAND --help\n       fluctus --version\n\n"
      "Commands:\n{}\nExamples:\n{}\nExit codes:\n{}",
      program_summary, list, examples, codes);
}

std::string command_help(const Command& command) {
  constexpr std::size_t indent = 24;
  std::string text = fmt::format("{}.\n\nUsage: {}\n", command.summary, synopsis(command));
  for (const Operand& operand : command.operands) text += entry(operand.name, operand.help, indent);
  text += "\nOptions:\n";
  for (const Option& option : command.options) text += entry(option.flag + " " + option.argument, option.help, indent);
  text += entry("-h, --help", "Print this", indent);
  if (!command.details.empty()) text += "\n" + command.details;
  if (!command.examples.empty()) text += "\nExamples:\n";
  for (const Example& example : command.examples) text += example_text(example);
  return text;
}

std::string keys_help() {
  std::string text = "Keys of the case file, and of --set KEY=VALUE:\n";
  for (const KeyHelp& key : key_reference()) {
    const std::string fallback = key.default_value.empty() ? "" : fmt::format("; default {}", key.default_value);
    text += entry(key.flag.empty() ? key.name : fmt::format("{} ({})", key.name, key.flag),
                  fmt::format("{} [{}{}]", key.help, key.values, fallback), 38);
  }
  return text + entry("boundaries.NAME", "Short for boundaries.NAME.type; NAME is a set's name or id", 38) +
         entry("newton.belos.*, newton.muelu.*", "Parameters passed to Belos and MueLu as they are", 38);
}

}  // namespace fluctus

#include <fmt/core.h>

#include "case/settings/key_reference.hpp"
#include "frontends/cli/help.hpp"

namespace fluctus {
namespace {

std::string roff(std::string_view text) {
  std::string result = "\\&";  // so that a leading dot is no request
  for (const char c : text) {
    result += c == '-' ? "\\-" : c == '\\' ? "\\e" : c == '`' ? "\\(ga" : c == '\n' ? "\n\\&" : std::string(1, c);
  }
  return result;
}

std::string item(const std::string& term, const std::string& argument, const std::string& text) {
  return fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", roff(term), roff(argument), roff(text));
}

/// Options that `run` has too are described there.
std::string command_section(const Command& command, const Command& run) {
  std::string text = fmt::format(".SS {}\n{}.\n", roff(synopsis(command)), roff(command.summary));
  for (const Operand& operand : command.operands) text += item("", operand.name, operand.help);
  std::string shared;
  for (const Option& option : command.options) {
    bool described = false;
    for (const Option& other : run.options) described = described || (&command != &run && other.help == option.help);
    if (described) shared += (shared.empty() ? "" : ", ") + option.flag;
    if (!described) text += item(option.flag, option.argument, option.help);
  }
  if (!shared.empty()) text += fmt::format(".PP\nAs for \\fBrun\\fR: {}.\n", roff(shared));
  if (!command.details.empty()) text += fmt::format(".PP\n.nf\n{}\n.fi\n", roff(command.details));
  return text;
}

}  // namespace

std::string manual_page(const std::vector<Command>& commands) {
  std::string text = fmt::format(".TH FLUCTUS 1 \"\" \"Fluctus {}\" \"User Commands\"\n.nh\n.ad l\n", FLUCTUS_VERSION);
  text += fmt::format(".SH NAME\nfluctus \\- {}\n", program_summary);
  std::string usage = ".SH SYNOPSIS\n";
  std::string sections = ".SH COMMANDS\n";
  std::string examples = ".SH EXAMPLES\n";
  for (const Command& command : commands) {
    if (command.summary.empty()) continue;
    usage += roff(synopsis(command)) + "\n.br\n";
    sections += command_section(command, commands.front());
    for (const Example& example : command.examples) examples += item("fluctus " + example.line, "", example.purpose);
  }
  text += usage + sections +
          ".SH CASE FILE\nA case file is TOML. Its paths are relative to it, and the command line wins.\n";
  for (const KeyHelp& key : key_reference()) {
    const std::string fallback = key.default_value.empty() ? "" : "; default " + key.default_value;
    text += item(key.name, "", fmt::format("{} [{}{}]", key.help, key.values, fallback));
  }
  text += ".SH EXIT STATUS\n";
  for (std::size_t code = 0; code < exit_code_meanings().size(); ++code) {
    text += item(std::to_string(code), "", exit_code_meanings()[code]);
  }
  return text + examples +
         ".SH FILES\nReady cases are in \\fIshare/fluctus/inputs\\fR and the full manual is in "
         "\\fIshare/doc/fluctus\\fR, below the prefix of the installation, such as \\fI/usr\\fR.\n";
}

}  // namespace fluctus

#include "frontends/cli/arguments.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "base/files/text_file.hpp"
#include "case/settings/words.hpp"
#include "fluctus/error.hpp"
#include "frontends/cli/help.hpp"

namespace fluctus {
namespace {

const Command& find_command(const std::vector<Command>& commands, const std::string& name) {
  std::vector<std::string> names;
  for (const Command& command : commands) {
    if (command.name == name) return command;
    if (!command.summary.empty()) names.push_back(command.name);
  }
  const std::string nearest = nearest_word(name, names);
  throw InputError(fmt::format(
      "unknown command {}\n{}", excerpt(name),
      nearest.empty() ? fmt::format("start with {}", join_words(names)) : fmt::format("did you mean {}?", nearest)));
}

[[noreturn]] void refuse_extra(const Command& command, const std::vector<std::string>& extras) {
  const auto flag = std::find_if(extras.begin(), extras.end(), [](const std::string& w) { return w.starts_with('-'); });
  std::string advice = fmt::format("see `fluctus {} --help`", command.name);
  if (flag == extras.end()) throw InputError(fmt::format("one word too many: {}\n{}", excerpt(extras.front()), advice));
  std::vector<std::string> flags;
  for (const Option& option : command.options) flags.push_back(option.flag);
  const std::string name = flag->substr(0, flag->find('='));
  if (const std::string nearest = nearest_word(name, flags); !nearest.empty()) advice = "did you mean " + nearest + "?";
  throw InputError(fmt::format("`fluctus {}` has no option {}\n{}", command.name, excerpt(name), advice));
}

void add_option(CLI::App& app, const Option& option, Invocation& invocation) {
  const std::string names = option.flag == "-o" ? "-o,--output" : option.flag;
  if (option.argument.empty()) {
    app.add_flag_callback(names, [&] { invocation.options.push_back({option, option.value}); });
    return;
  }
  const auto record = [&](const std::string& text) {
    if (trim(text).empty() || text.starts_with("--")) throw InputError(option.flag + " needs a value");
    invocation.options.push_back({option, text});
  };
  app.add_option_function<std::string>(names, record)->type_name("value")->trigger_on_parse();
}

Invocation parse_command(const Command& command, std::vector<std::string> reversed_words) {
  Invocation invocation{command.name, "", std::vector<std::string>(command.operands.size()), {}};
  CLI::App app;
  app.allow_extras();
  for (std::size_t i = 0; i < command.operands.size(); ++i) {
    app.add_option(command.operands[i].name, invocation.operands[i])->required();
  }
  for (const Option& option : command.options) add_option(app, option, invocation);
  try {
    app.parse(reversed_words);
  } catch (const CLI::CallForHelp&) {
    return {"", command_help(command), {}, {}};
  } catch (const CLI::ParseError& error) {
    throw InputError(fmt::format("{}\nsee `fluctus {} --help`", error.what(), command.name));
  }
  std::vector<std::string> extras = app.remaining();
  std::erase(extras, "--");
  if (!extras.empty()) refuse_extra(command, extras);
  return invocation;
}

}  // namespace

Invocation parse_arguments(const std::vector<std::string>& words) {
  const std::vector<Command> commands = command_table();
  if (words.empty())
    throw InputError("no command\ntry `fluctus run naca0012 --mach 0.8 --alpha 1.25`, or `fluctus --help`");
  if (words[0] == "--version") return {"", "fluctus " FLUCTUS_VERSION "\n", {}, {}};
  if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") {
    return {"", words.size() > 1 ? command_help(find_command(commands, words[1])) : program_help(commands), {}, {}};
  }
  return parse_command(find_command(commands, words[0]), {words.rbegin(), words.rend() - 1});
}

}  // namespace fluctus

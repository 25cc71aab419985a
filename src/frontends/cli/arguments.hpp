#pragma once

#include <optional>
#include <string>
#include <vector>

#include "case/settings/settings.hpp"
#include "frontends/cli/command_table.hpp"

namespace fluctus {

struct GivenOption {
  Option option;
  std::string text;
};

/// A command line, taken apart.
struct Invocation {
  std::string command;  ///< empty if the reply is all that was asked for
  std::string reply;    ///< to --help or --version
  std::vector<std::string> operands;
  std::vector<GivenOption> options;  ///< in the order given

  /// The last value of a flag; "" for a switch that was given.
  [[nodiscard]] std::optional<std::string> value_of(std::string_view flag) const;
};

/// Throws InputError.
Invocation parse_arguments(const std::vector<std::string>& words);

/// The settings of the first operand, changed by the options. Throws InputError.
Settings settings_of(const Invocation& invocation);

}  // namespace fluctus

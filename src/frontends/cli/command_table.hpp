#pragma once

#include <string>
#include <vector>

// The commands and their options, from which the parser, --help, the manual and the completion are all made.
namespace fluctus {

struct Option {
  std::string flag;
  std::string argument;  ///< what its value is called; empty for a switch
  std::string help;
  std::string key{};    ///< the setting that it is short for, if there is one
  std::string value{};  ///< what a switch sets that key to
  std::vector<std::string> choices{};
  std::string key_for_one{};  ///< if not empty, what it sets instead when its list has one item
};

struct Operand {
  std::string name;
  std::string help;
};

struct Example {
  std::string line;
  std::string purpose;
};

struct Command {
  std::string name;
  std::string summary;  ///< empty for a command that only the build uses
  std::vector<Operand> operands;
  std::vector<Option> options;
  std::vector<Example> examples;
  std::string details{};
};

std::vector<Command> command_table();

/// The meaning of each exit code, from 0.
const std::vector<std::string>& exit_code_meanings();

}  // namespace fluctus

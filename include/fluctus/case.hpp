#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace fluctus {

struct Settings;

/// The settings of a solve, by the dotted keys of the case file. Calls that fail throw InputError and change nothing.
class Case {
 public:
  /// Every key has its default.
  Case();
  /// Takes what `fluctus run` takes: a case file, a mesh, an airfoil's coordinates, or a NACA name.
  static Case load(const std::string& input);

  Case(const Case& other);
  Case& operator=(const Case& other);
  ~Case();

  /// As `--set key=value` does.
  Case& set(std::string_view key, std::string_view value);
  Case& set(std::string_view key, double value);

  /// As the flag of `fluctus run` with this name does: option("max-cycles", "50") is `--max-cycles 50`.
  Case& option(std::string_view name, std::string_view value);

  /// The settings as a case file.
  [[nodiscard]] std::string toml() const;

 private:
  friend const Settings& settings_in(const Case& flow_case);
  std::unique_ptr<Settings> settings_;
};

}  // namespace fluctus

#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace fluctus {

/// What stands to the right of a key. Text from the command line is a string, whatever its key takes.
struct Value {
  using List = std::vector<Value>;
  std::variant<bool, std::int64_t, double, std::string, List> data;

  template <class T>
  [[nodiscard]] const T* as() const {
    return std::get_if<T>(&data);
  }
};

/// The parts of a dotted key.
using KeyPath = std::vector<std::string>;

/// As TOML. Numbers have the fewest digits that read back exactly.
std::string toml_value(const Value& value);
/// As TOML, with quotes round the parts that need them.
std::string toml_key(const KeyPath& path);

/// Splits at the dots that are not in quotes.
KeyPath split_key(std::string_view key);
/// Splits at any of `separators` outside parentheses, and trims the parts.
std::vector<std::string> split_list(std::string_view text, std::string_view separators);

}  // namespace fluctus

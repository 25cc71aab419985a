#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fluctus {

/// One KEY= VALUE of an SU2 case file. Calls that fail throw InputError with the file and the line.
struct Su2Option {
  std::string key;                 ///< in capitals
  std::vector<std::string> words;  ///< the value, without its brackets and commas; none for NONE
  std::string place;
  bool is_taken = false;

  /// The first word in capitals, or "NONE".
  [[nodiscard]] std::string choice() const;
  [[nodiscard]] double number(std::size_t word) const;
  [[noreturn]] void refuse(const std::string& cause) const;
};

/// Throws InputError for a line that is no option, and for a key that stands twice.
std::vector<Su2Option> parse_su2_options(std::string_view text, const std::string& label);

std::string upper_case(std::string_view text);

}  // namespace fluctus

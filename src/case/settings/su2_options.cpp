#include "case/settings/su2_options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/files/text_file.hpp"
#include "fluctus/error.hpp"

namespace fluctus {
namespace {

std::vector<std::string> su2_words(std::string_view value) {
  constexpr std::string_view separators = " \t(){}[],;";
  std::vector<std::string> words;
  for (std::size_t start = 0; (start = value.find_first_not_of(separators, start)) != std::string::npos;) {
    const std::size_t end = std::min(value.find_first_of(separators, start), value.size());
    words.emplace_back(value.substr(start, end - start));
    start = end;
  }
  if (words.size() == 1 && upper_case(words[0]) == "NONE") words.clear();
  return words;
}

/// Takes the next line off the text, without its comment.
std::string_view take_su2_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return trim(line.substr(0, line.find('%')));
}

}  // namespace

std::string upper_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  return result;
}

std::string Su2Option::choice() const { return words.empty() ? "NONE" : upper_case(words[0]); }

double Su2Option::number(std::size_t word) const {
  if (word >= words.size()) refuse("lacks a number");
  const std::optional<double> value = parse_number(words[word]);
  if (!value || !std::isfinite(*value)) refuse(fmt::format("has {} where a number belongs", excerpt(words[word])));
  return *value;
}

void Su2Option::refuse(const std::string& cause) const {
  throw InputError(fmt::format("{}: {} {}", place, key, cause));
}

std::vector<Su2Option> parse_su2_options(std::string_view text, const std::string& label) {
  constexpr std::size_t most_options = 5000;
  std::vector<Su2Option> options;
  for (int number = 1; !text.empty(); ++number) {
    const std::string place = fmt::format("{}:{}", label, number);
    std::string line(take_su2_line(text));
    for (; line.ends_with('\\'); ++number) {
      line.back() = ' ';
      line += take_su2_line(text);
    }
    if (trim(line).empty()) continue;
    const std::size_t sign = line.find('=');
    const std::string key = upper_case(trim(std::string_view(line).substr(0, sign)));
    if (sign == std::string::npos || key.empty() ||
        key.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_") != std::string::npos) {
      throw InputError(fmt::format("{}: {} is no option of an SU2 case\na line holds KEY= VALUE, or a comment after %",
                                   place, excerpt(line)));
    }
    if (options.size() == most_options)
      throw InputError(fmt::format("{}: a case has at most {} options", place, most_options));
    const std::string_view value = trim(std::string_view(line).substr(sign + 1));
    // A file's name may hold blanks and brackets.
    Su2Option option{key, key == "MESH_FILENAME" ? std::vector{std::string(value)} : su2_words(value), place};
    const auto earlier = std::ranges::find(options, key, &Su2Option::key);
    if (earlier == options.end()) {
      options.push_back(std::move(option));
    } else if (earlier->words != option.words) {
      option.refuse(fmt::format("already has another value, at {}\nleave one of the two out", earlier->place));
    }
  }
  return options;
}

}  // namespace fluctus

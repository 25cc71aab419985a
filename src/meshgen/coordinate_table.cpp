#include "meshgen/coordinate_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "fluctus/error.hpp"
#include "io/text_file.hpp"

namespace fluctus::meshgen {
namespace {

struct Row {
  std::vector<double> numbers;
  std::size_t line;
};

bool contains(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

std::vector<std::string> split(std::string_view text, std::string_view separators) {
  std::vector<std::string> words;
  for (std::size_t start = text.find_first_not_of(separators); start != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(separators, start);
    words.emplace_back(text.substr(start, end - start));
    start = text.find_first_not_of(separators, end);
  }
  return words;
}

/// A comma separates words, unless something else does and it can be a decimal mark, as in "0,5;0,06".
std::vector<std::string> words_of(std::string line) {
  constexpr std::string_view unicode_minus = "\xE2\x88\x92";
  for (std::size_t at = 0; (at = line.find(unicode_minus, at)) != std::string::npos;) line.replace(at, 3, 1, '-');
  // Brackets round a whole point are dropped; round one number they may be a spreadsheet's minus sign.
  const std::string separators = std::string(" \t\f\x1a;|\"") + (trim(line).starts_with('(') ? "()" : "");
  std::vector<std::string> words = split(line, separators);
  std::erase(words, ",");
  const auto may_be_decimal = [](const std::string& word) {
    return std::count(word.begin(), word.end(), ',') <= 1 && !contains(word, ".") && word.back() != ',';
  };
  if (words.size() < 2 || !std::all_of(words.begin(), words.end(), may_be_decimal))
    return split(line, separators + ",");
  for (std::string& word : words) std::replace(word.begin(), word.end(), ',', '.');
  return words;
}

/// The numbers on a line of nothing else, or before a remark as in "1.0 0.0 trailing edge".
std::optional<std::vector<double>> numbers_of(const std::vector<std::string>& words) {
  std::vector<double> numbers;
  for (const std::string& word : words) {
    const auto number = parse_number(word);
    if (!number && numbers.size() >= 2 && contains(words[0], ".")) break;
    if (!number || !(std::abs(*number) < 1e30)) return std::nullopt;
    numbers.push_back(*number);
  }
  return numbers;
}

/// Whether a line that is not all numbers was meant as a point, unlike a name such as "20-32C".
bool is_damaged_point(const std::vector<std::string>& words) {
  const auto first = parse_number(words[0]);
  if (!first || words.size() > 3 || (std::isfinite(*first) && !contains(words[0], "."))) return false;
  return words.size() == 1 || words[1].find_first_of("0123456789") != std::string::npos || parse_number(words[1]);
}

/// Removes the first line from `text`, and returns it without its comment.
std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  if (trim(line).starts_with('%') || trim(line).starts_with("//")) return {};
  return line.substr(0, line.find_first_of("#!"));
}

/// The lines of numbers. Text may come before and after them, and between them to label a surface.
std::vector<Row> read_rows(std::string_view text, const std::string& label) {
  std::vector<Row> rows;
  std::size_t footer_line = 0;
  std::string_view footer;
  const auto refuse = [&](std::size_t line, std::string_view found) {
    fail_at_line(label, line, fmt::format("expected x and y, found {}", excerpt(trim(found))));
  };
  for (std::size_t line = 1; !text.empty(); ++line) {
    const std::string_view content = take_line(text);
    const std::vector<std::string> words = words_of(std::string(content));
    if (words.empty()) continue;
    const auto numbers = numbers_of(words);
    // Before the points, one number is a name or a count, and four or five are the grid limits of MSES.
    if (numbers && rows.empty() && (numbers->size() == 1 || numbers->size() > 3)) continue;
    if (footer_line != 0) {
      if (numbers && numbers->size() == rows.back().numbers.size()) refuse(footer_line, footer);
      continue;
    }
    if (numbers) {
      if (!rows.empty() && numbers->size() != rows.back().numbers.size() && rows.size() > 1) refuse(line, content);
      rows.push_back({*numbers, line});
      continue;
    }
    if (is_damaged_point(words)) refuse(line, content);
    if (rows.size() < 2) continue;
    const std::string lower = lower_case(content);
    if (contains(lower, "camber")) break;  // some exports go on to list the camber line
    if (contains(lower, "upper") || contains(lower, "lower") || contains(lower, "zone") || lower_case(words[0]) == "x")
      continue;
    footer_line = line;
    footer = content;
  }
  return rows;
}

/// Removes the line on which a Lednicer file counts the points of each surface.
void drop_counts(std::vector<Row>& rows, const std::string& label) {
  const std::vector<double>& first = rows.front().numbers;
  const auto is_count = [](double value) { return value >= 2 && value == std::floor(value); };
  if (first.size() != 2 || !is_count(first[0]) || !is_count(first[1])) return;
  const auto listed = static_cast<double>(rows.size() - 1);
  if (first[0] + first[1] != listed) {
    const auto as_high = [&](const Row& row) { return row.numbers.back() >= first[1]; };
    if (std::any_of(rows.begin() + 1, rows.end(), as_high)) return;
    // Some writers count the leading edge on both surfaces but list it once.
    if (first[0] + first[1] != listed + 1) {
      fail_at_line(label, rows.front().line,
                   fmt::format("this line counts {:g} and {:g} points, but {:g} follow", first[0], first[1], listed));
    }
  }
  rows.erase(rows.begin());
}

std::vector<ListedPoint> columns(const std::vector<Row>& rows, std::size_t x, std::size_t y) {
  std::vector<ListedPoint> points;
  points.reserve(rows.size());
  for (const Row& row : rows) points.push_back({{row.numbers[x], row.numbers[y]}, row.line});
  return points;
}

/// Three columns are x and y with a constant or a running number, or else x, upper y and lower y.
std::vector<ListedPoint> from_three_columns(const std::vector<Row>& rows, const std::string& label) {
  const auto every_step = [&](std::size_t column, auto holds) {
    const auto breaks = [&](const Row& a, const Row& b) { return !holds(b.numbers[column] - a.numbers[column]); };
    return std::adjacent_find(rows.begin(), rows.end(), breaks) == rows.end();
  };
  const auto constant = [](double step) { return step == 0; };
  if (every_step(2, constant)) return columns(rows, 0, 1);
  if (every_step(1, constant)) return columns(rows, 0, 2);
  if (every_step(0, constant) || every_step(0, [](double step) { return step == 1; })) return columns(rows, 1, 2);
  if (!every_step(0, [](double step) { return step > 0; }) && !every_step(0, [](double step) { return step < 0; })) {
    fail_at_line(label, rows.front().line, "there are three columns, and it is not plain which two are x and y");
  }
  std::vector<ListedPoint> points = columns(rows, 0, 1);
  const std::vector<ListedPoint> lower = columns(rows, 0, 2);
  points.insert(points.end(), lower.begin(), lower.end());
  return points;
}

}  // namespace

void fail_at_line(const std::string& label, std::size_t line, std::string_view cause) {
  throw InputError(fmt::format("{}: line {}: {}", label, line, cause));
}

std::vector<ListedPoint> parse_coordinates(std::string_view text, const std::string& label) {
  std::vector<Row> rows = read_rows(text, label);
  if (rows.size() < 3) {
    throw InputError(label + ": found no airfoil coordinates\nan airfoil file lists x and y, one point on each line");
  }
  drop_counts(rows, label);
  for (const Row& row : rows) {
    const std::size_t count = row.numbers.size();
    if (count < 2 || count > 3 || count != rows.back().numbers.size()) {
      fail_at_line(label, row.line, fmt::format("expected x and y, found {} number{}", count, count == 1 ? "" : "s"));
    }
    if (row.numbers[0] == 999 && row.numbers[1] == 999) {
      fail_at_line(label, row.line, "a second element starts here; give one element, or mesh them all with Gmsh");
    }
  }
  return rows.front().numbers.size() == 2 ? columns(rows, 0, 1) : from_three_columns(rows, label);
}

}  // namespace fluctus::meshgen

#include "mesh/generators/coordinate_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "base/files/text_file.hpp"
#include "base/files/text_table.hpp"
#include "fluctus/error.hpp"

namespace fluctus::meshgen {
namespace {

using namespace table;

struct Row {
  std::vector<double> numbers;
  std::size_t line;
};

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

/// For a header such as "y/c, x/c" or "Point;Y (mm);X (mm)", the letter of each column, or '?' for another name.
std::string column_letters(std::string_view line) {
  std::string bare;
  bool in_unit = false;
  for (const char c : lower_case(line)) {
    in_unit = (in_unit || c == '(' || c == '[') && c != ')' && c != ']';
    if (!in_unit) bare += c;
  }
  std::string letters;
  for (const std::string& word : split(bare, " \t,;|\"'=#!%)]")) {
    if (word == "variables" || word == "//") continue;
    const bool axis =
        word[0] >= 'x' && word[0] <= 'z' && (word.size() <= 2 || word[1] < 'a' || word.substr(1).starts_with("coord"));
    letters += axis ? word[0] : '?';
  }
  return letters;
}

/// Moves x before y, if a header names them the other way round.
void order_columns(const std::vector<std::string>& headers, std::vector<Row>& rows) {
  const std::size_t width = rows.back().numbers.size();
  const auto header = std::find_if(headers.rbegin(), headers.rend(), [&](const std::string& letters) {
    // Further columns may hold remarks.
    return letters.size() >= width && std::count(letters.begin(), letters.begin() + width, 'x') == 1;
  });
  if (header == headers.rend()) return;
  const std::size_t x = header->find('x');
  const std::size_t y = header->find_first_of("yz");
  for (Row& row : rows) {
    if (y > x || row.numbers.size() != width) continue;
    std::rotate(&row.numbers[y], &row.numbers[x], &row.numbers[x] + 1);
  }
}

/// The lines of numbers. Text may come before and after them, and between them to label a surface.
class RowReader {
 public:
  explicit RowReader(const std::string& label) : label_(label) {}

  std::vector<Row> read(std::string_view text) {
    for (std::size_t number = 1; !text.empty(); ++number) {
      const std::string_view whole = take_line(text);
      if (rows_.size() < 2) headers_.push_back(column_letters(whole));
      const Line line{without_comment(whole), number};
      const std::vector<std::string> words = words_of(std::string(line.content));
      if (!words.empty() && !take(line, words)) break;
      after_gap_ = rows_.empty() || rows_.back().line != number;
    }
    if (!rows_.empty()) order_columns(headers_, rows_);
    return std::move(rows_);
  }

 private:
  struct Line {
    std::string_view content;
    std::size_t number;
  };

  /// So many points after a line of text are no notes, but more of the outline or a second one.
  static constexpr int resumed_points = 5;

  [[noreturn]] void refuse(const Line& line) const {
    fail_at_line(label_, line.number, fmt::format("expected x and y, found {}", excerpt(trim(line.content))));
  }

  /// Whether the last point lies at an end of the chord, where an outline may stop.
  [[nodiscard]] bool may_be_complete() const {
    if (rows_.size() < 10) return false;
    for (std::size_t column = 0; column < rows_.back().numbers.size(); ++column) {
      const auto less = [&](const Row& a, const Row& b) { return a.numbers[column] < b.numbers[column]; };
      const auto [low, high] = std::minmax_element(rows_.begin() + 1, rows_.end(), less);  // the first may be counts
      const double last = rows_.back().numbers[column];
      const double gap = std::min(last - low->numbers[column], high->numbers[column] - last);
      if (gap < 0.002 * (high->numbers[column] - low->numbers[column])) return true;
    }
    return false;
  }

  /// False once the rest of the file is of no use.
  bool take(const Line& line, const std::vector<std::string>& words) {
    const auto numbers = numbers_of(words);
    // Before the points, one number is a name or a count, and four or five are the grid limits of MSES.
    if (numbers && rows_.empty() && (numbers->size() == 1 || numbers->size() > 3)) return true;
    const bool fits = numbers && (rows_.size() < 2 || numbers->size() == rows_.back().numbers.size());
    const bool has_remark = numbers && numbers->size() < words.size();
    if (footer_) {
      const bool like_the_points = fits && (!has_remark || last_had_remark_);
      if (like_the_points && (!complete_ || ++points_in_footer_ >= resumed_points)) refuse(*footer_);
      return true;
    }
    // Unlike "0.0 0.0 leading edge", a note that starts with a point goes on to more numbers.
    const auto is_number = [](const std::string& word) { return parse_number(word).has_value(); };
    const bool is_note = has_remark && after_gap_ && !last_had_remark_ &&
                         std::any_of(words.begin() + std::ssize(*numbers), words.end(), is_number) && may_be_complete();
    if (fits && !is_note) {
      rows_.push_back({*numbers, line.number});
      last_had_remark_ = has_remark;
      return true;
    }
    if ((numbers || is_damaged_point(words)) && !(after_gap_ && may_be_complete())) refuse(line);
    if (rows_.size() < 2) return true;
    const std::string lower = lower_case(line.content);
    if (contains(lower, "camber")) return false;  // some exports go on to list the camber line
    const bool labels_surface = contains(lower, "upper") || contains(lower, "lower") || contains(lower, "zone") ||
                                lower_case(words[0]) == "x" || lower_case(words[0]) == "y";
    if (!labels_surface) {
      footer_ = line;
      complete_ = may_be_complete();
    }
    return true;
  }

  const std::string& label_;
  std::vector<Row> rows_;
  std::vector<std::string> headers_;
  std::optional<Line> footer_;
  int points_in_footer_ = 0;
  bool complete_ = false;
  bool after_gap_ = false;  ///< the last line was no point
  bool last_had_remark_ = false;
};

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

bool parts_elements(const ListedPoint& point) { return point.at == Complex(999, 999); }

std::vector<ListedPoint> parse_coordinates(std::string_view text, const std::string& label) {
  std::vector<Row> rows = RowReader(label).read(text);
  if (rows.size() < 3) {
    throw InputError(label + ": found no airfoil coordinates\nan airfoil file lists x and y, one point on each line");
  }
  drop_counts(rows, label);
  for (const Row& row : rows) {
    const std::size_t count = row.numbers.size();
    if (count < 2 || count > 3 || count != rows.back().numbers.size()) {
      fail_at_line(label, row.line, fmt::format("expected x and y, found {} number{}", count, count == 1 ? "" : "s"));
    }
  }
  return rows.front().numbers.size() == 2 ? columns(rows, 0, 1) : from_three_columns(rows, label);
}

}  // namespace fluctus::meshgen

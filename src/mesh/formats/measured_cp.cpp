#include "mesh/formats/measured_cp.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/files/text_file.hpp"
#include "base/files/text_table.hpp"
#include "fluctus/error.hpp"

namespace fluctus {
namespace {

using namespace table;

constexpr auto chord_names =
    std::to_array<std::string_view>({"x/c", "x/l", "xc", "xoc", "xoverc", "xoverchord", "x/chord"});
constexpr auto station_names =
    std::to_array<std::string_view>({"station", "eta", "y/b", "2y/b", "y/s", "y/b/2", "section"});

char delimiter_of(std::string_view line) {
  for (const char c : {';', '\t', ',', '|'}) {
    if (line.find(c) != std::string_view::npos) return c;
  }
  return ' ';
}

/// In lower case and without blanks or a unit, so that "C_p [-]" is "cp".
std::string bare_name(std::string_view title) {
  std::string name = lower_case(title.substr(0, title.find_first_of("([")));
  std::erase_if(name, [](char c) { return contains(" \t_%'", {&c, 1}); });
  return name;
}

/// What the columns hold.
struct Columns {
  std::size_t count = 2;
  std::size_t x = 0;
  double x_scale = 1;
  bool is_over_chord = true;
  std::vector<std::pair<std::size_t, double>> cp{{1, 1}};  ///< each with its sign
  std::optional<std::size_t> station{};
};

std::optional<Columns> columns_named_in(std::string_view line) {
  line = trim(line);
  line.remove_prefix(std::min(line.size(), line.find_first_not_of("#%!/ \t")));
  if (lower_case(line).starts_with("variables")) line.remove_prefix(line.find('=') + 1);
  const char delimiter = delimiter_of(line);
  std::vector<std::string> titles = cells_of(line, delimiter);
  if (delimiter == ' ')
    std::erase_if(titles, [](const std::string& title) { return title.empty() || title[0] == '(' || title[0] == '['; });
  Columns columns{.count = titles.size(), .x = titles.size(), .is_over_chord = false, .cp = {}};
  for (std::size_t k = 0; k < titles.size(); ++k) {
    const std::string name = bare_name(titles[k]);
    const bool is_over_chord = std::ranges::count(chord_names, name) > 0 || (name == "x" && contains(titles[k], "%"));
    if (!columns.is_over_chord && (is_over_chord || name == "x")) {
      columns.x = k;
      columns.is_over_chord = is_over_chord;
      columns.x_scale = contains(titles[k], "%") ? 0.01 : 1;
    }
    const bool is_aside =
        contains(name, "*") || contains(name, "crit") || contains(name, "err") || contains(name, "std");
    if (!is_aside && (name.starts_with("cp") || name.starts_with("-cp") || name == "uppercp" || name == "lowercp" ||
                      contains(name, "pressurecoef")))
      columns.cp.emplace_back(k, name[0] == '-' ? -1 : 1);
    if (std::ranges::count(station_names, name) > 0) columns.station = k;
  }
  return columns.x < titles.size() && !columns.cp.empty() ? std::optional(columns) : std::nullopt;
}

class CpReader {
 public:
  explicit CpReader(const std::string& label) : label_(label) {}

  MeasuredCp read(std::string_view text) {
    std::string names;  // Tecplot may give each on a line of its own
    for (line_ = 1; !text.empty(); ++line_) {
      const std::string_view whole = take_line(text);
      const std::vector<std::string> words = words_of(std::string(without_comment(whole)));
      if (is_data(without_comment(whole), words)) {
        take_row(without_comment(whole), words);
        continue;
      }
      const bool goes_on = trim(whole).starts_with('"') && lower_case(trim(names)).starts_with("variables");
      names = (goes_on ? names + " " : "") + std::string(whole);
      if (const std::optional<Columns> named = columns_named_in(names)) columns_ = named;
      starts_section_ = starts_section_ || lower_case(trim(whole)).starts_with("zone");
    }
    if (measured_.sections.empty())
      throw InputError(label_ + ": found no measured pressures\ngive x/c and Cp, one point on each line");
    settle_stations();
    return std::move(measured_);
  }

 private:
  /// Once the table has begun, a damaged row counts too, so that it is refused and not passed over.
  [[nodiscard]] bool is_data(std::string_view line, const std::vector<std::string>& words) const {
    const auto is_number = [](const std::string& word) { return parse_number(word).has_value(); };
    const auto numbers = std::ranges::count_if(words, is_number);
    if (!columns_ && measured_.sections.empty()) return numbers >= 2 && numbers == std::ssize(words);
    if (words.empty() || contains(line, "=") || contains(lower_case(words[0]), "zone")) return false;
    if (words.size() == 1 && delimiter_of(line) == ' ') return false;
    constexpr std::string_view full_width_zero = "\xEF\xBC\x90";
    const bool has_fraction = is_number(words.back()) && !parse_integer(words.back());
    return is_number(words[0]) || has_fraction || contains(line, full_width_zero) ||
           (columns_ && columns_->x > 0 && numbers >= 2);
  }

  void take_row(std::string_view line, std::vector<std::string> cells) {
    const Columns columns = columns_.value_or(Columns{});
    if (const char delimiter = delimiter_of(line); cells.size() != columns.count && delimiter != ' ') {
      cells = cells_of(line, delimiter);
      for (std::string& cell : cells) std::ranges::replace(cell, ',', '.');
    }
    if (cells.size() != columns.count) {
      fail_at_line(label_, line_,
                   fmt::format("expected {} columns, found {}{}", columns.count, excerpt(trim(line)),
                               columns_ ? "" : "\nwith more than two, a header must name x/c and Cp"));
    }
    const std::optional<double> station =
        columns.station ? std::optional(number(cells[*columns.station])) : std::nullopt;
    if (starts_section_ || station != measured_.sections.back().station) measured_.sections.push_back({station, {}});
    starts_section_ = false;
    measured_.is_over_chord = columns.is_over_chord;
    const double x = columns.x_scale * number(cells[columns.x]);
    if (columns.is_over_chord && std::abs(x - 0.5) > 1) {
      fail_at_line(
          label_, line_,
          fmt::format(
              "x/c is {:g}, far from the chord\nname the column \"x/c (%)\" for percent, or \"x\" for the mesh's units",
              x));
    }
    for (const auto& [column, sign] : columns.cp) {
      const std::string cell = lower_case(trim(cells[column]));
      const bool is_missing = cell.empty() || cell == "nan" || cell == "-" || cell == "n/a";
      if (!is_missing) measured_.sections.back().points.push_back({x, sign * number(cell)});
    }
  }

  [[nodiscard]] double number(std::string_view cell) const {
    const std::optional<double> value = parse_number(trim(cell));
    if (!value || !std::isfinite(*value))
      fail_at_line(label_, line_, fmt::format("expected a number, found {}", excerpt(trim(cell))));
    return *value;
  }

  /// Sections that are only counted have no station.
  void settle_stations() {
    const auto is_count = [](const MeasuredSection& section) {
      return std::abs(section.station.value_or(0) - 0.5) > 0.5;
    };
    if (std::ranges::none_of(measured_.sections, is_count)) return;
    for (MeasuredSection& section : measured_.sections) section.station.reset();
  }

  const std::string& label_;
  std::size_t line_ = 0;
  std::optional<Columns> columns_;
  bool starts_section_ = true;
  MeasuredCp measured_;
};

}  // namespace

MeasuredCp parse_measured_cp(std::string_view text, const std::string& label) { return CpReader(label).read(text); }

}  // namespace fluctus

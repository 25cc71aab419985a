#include "mesh/generators/wing_table.hpp"

#include <fmt/format.h>
#include <algorithm>

#include "base/files/text_file.hpp"
#include "base/files/text_table.hpp"
#include "fluctus/error.hpp"
#include "mesh/generators/generate.hpp"
#include "mesh/generators/plane.hpp"
#include "mesh/generators/request.hpp"

namespace fluctus::meshgen {
namespace {

using Words = std::vector<std::string>;

/// Cells that a spreadsheet parts by one sign may be empty or hold spaces.
Words filled_cells(std::string_view line, char separator) {
  std::string plain(line);
  if (separator == ' ') std::ranges::replace(plain, '\t', ' ');
  Words cells = table::cells_of(plain, separator);
  for (std::string& cell : cells) cell = std::string(trim(cell));
  if (separator == ' ') std::erase(cells, "");
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

/// "Chord (m)" and "x_le" are chord and x.
Words column_names(const Words& header, const std::string& label, std::size_t line) {
  const Words known{"y", "x", "z", "chord", "twist", "section"};
  const Words remarks{"", "name", "label", "note", "notes", "comment", "comments", "remark", "remarks"};
  Words names;
  for (const std::string& cell : header) {
    if (cell.starts_with('(') || cell.starts_with('[')) continue;  // a unit, among spaces
    std::string name = lower_case(cell.substr(0, cell.find_first_of(" _([")));
    if (name == "airfoil" || name == "aerofoil") name = "section";
    // A strange name is passed over only if it cannot be a misspelt one.
    const bool is_remark = std::ranges::count(remarks, name) > 0 ||
                           std::ranges::all_of(known, [&](const auto& one) { return std::ranges::count(names, one); });
    if (std::ranges::count(known, name) == 0 && is_remark) {
      names.emplace_back();
      continue;
    }
    if (std::ranges::count(known, name) == 0 || std::ranges::count(names, name) > 0)
      table::fail_at_line(
          label, line,
          fmt::format(
              "{} is no column, or a repeated one\nthe first line names them, from y, x, z, chord, twist and section",
              excerpt(cell)));
    names.push_back(name);
  }
  if (std::ranges::count(names, "y") + std::ranges::count(names, "chord") < 2)
    table::fail_at_line(label, line, "the columns y and chord are needed");
  return names;
}

WingStation station_in(Words cells, const Words& names, const WingSpec& wing, std::size_t line) {
  const std::string label = wing.table.string();
  std::size_t needed = names.size();
  while (names[needed - 1].empty() || names[needed - 1] == "section") --needed;
  if (cells.size() > names.size() || cells.size() < needed)
    table::fail_at_line(label, line, fmt::format("expected {} values, found {}", names.size(), cells.size()));
  WingStation station{.section = wing.section};
  for (std::size_t k = 0; k < cells.size(); ++k) {
    if (names[k].empty()) continue;
    if (names[k] == "section") {
      if (!cells[k].empty())
        station.section = is_shape_name(cells[k]) ? cells[k] : (wing.table.parent_path() / cells[k]).string();
      continue;
    }
    std::ranges::replace(cells[k], ',', '.');
    if (cells[k].starts_with("−")) cells[k].replace(0, std::string_view("−").size(), "-");
    const std::optional<double> number = parse_number(cells[k]);
    if (!number || !std::isfinite(*number))
      table::fail_at_line(label, line, fmt::format("{} must be a number, not {}", names[k], excerpt(cells[k])));
    for (const auto& [name, value] : {std::pair{"y", &station.y},
                                      {"x", &station.x},
                                      {"z", &station.z},
                                      {"chord", &station.chord},
                                      {"twist", &station.twist}}) {
      if (names[k] == name) *value = *number;
    }
  }
  if (station.chord <= 0) table::fail_at_line(label, line, "the chord must be above 0");
  if (std::abs(station.twist) > 30) table::fail_at_line(label, line, "the twist must lie within 30 degrees");
  return station;
}

}  // namespace

std::vector<WingStation> stations_of(const WingSpec& wing) {
  if (wing.table.empty()) {
    check_range("mesh.wing.semispan", wing.semispan, 0.1, 100);
    check_range("mesh.wing.tip_chord", wing.tip_chord, 0.02, 2);
    check_range("mesh.wing.sweep", wing.sweep, -75, 75);
    return {{.section = wing.section},
            {wing.semispan, wing.semispan * std::tan(wing.sweep * pi / 180), 0, wing.tip_chord, 0, wing.section}};
  }
  const std::string label = wing.table.string();
  const std::string whole = read_text(wing.table);
  std::vector<WingStation> stations;
  Words names;
  char separator = ' ';
  std::string_view text = whole;
  for (std::size_t line = 1; !text.empty(); ++line) {
    const std::string_view written = table::take_line(text);
    for (const char* fault : {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"}) {
      if (written.find(fault) != std::string_view::npos)
        table::fail_at_line(label, line, fmt::format("a cell holds the spreadsheet's error {}", fault));
    }
    const std::string_view row = trim(table::without_comment(written));
    if (row.starts_with("sep=")) continue;
    if (const std::size_t at = row.find_first_of(",;"); names.empty())
      separator = at != std::string_view::npos ? row[at] : ' ';
    const Words cells = filled_cells(row, separator);
    if (cells.empty()) continue;
    if (names.empty()) {
      names = column_names(cells, label, line);
      continue;
    }
    stations.push_back(station_in(cells, names, wing, line));
    if (stations.size() > 1 && stations.back().y <= stations.end()[-2].y)
      table::fail_at_line(label, line, "y must grow from row to row, from the root to the tip");
  }
  if (stations.size() < 2)
    throw InputError(label + ": a wing needs a line that names the columns, and at least two sections");
  return stations;
}

}  // namespace fluctus::meshgen

#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fluctus {

/// The pressures that were measured along one section.
struct MeasuredSection {
  std::optional<double> station;              ///< the fraction of the span, if the file gives it
  std::vector<std::array<double, 2>> points;  ///< x and Cp
};

struct MeasuredCp {
  bool is_over_chord = true;  ///< or else x is the mesh's
  std::vector<MeasuredSection> sections;
};

/// Reads two bare columns, or a table whose header names x and Cp: text, CSV, or Tecplot's points. A new zone, or a new
/// value in a column such as "station", begins a section. Throws InputError with the label and the line.
MeasuredCp parse_measured_cp(std::string_view text, const std::string& label);

}  // namespace fluctus

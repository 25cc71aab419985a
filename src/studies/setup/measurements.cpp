#include "studies/setup/measurements.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/files/text_file.hpp"
#include "fluctus/error.hpp"

namespace fluctus {

MeasuredCp read_measurements(Settings& settings, int dimension) {
  if (settings.output.measured_cp.empty()) return {};
  const std::string label = settings.output.measured_cp.string();
  MeasuredCp measured = parse_measured_cp(read_text(settings.output.measured_cp), label);
  if (dimension == 2) return measured;
  std::vector<double>& stations = settings.output.stations;
  if (!measured.sections.front().station) {
    if (stations.size() != measured.sections.size()) {
      throw InputError(
          fmt::format("{}: it does not say where on the span its {} sections lie\ngive as many --stations, in its "
                      "order, or add a column \"station\"",
                      label, measured.sections.size()));
    }
    for (std::size_t k = 0; k < stations.size(); ++k) measured.sections[k].station = stations[k];
  } else if (stations.empty()) {
    for (const MeasuredSection& section : measured.sections) stations.push_back(section.station.value_or(0));
    std::ranges::sort(stations);
    stations.erase(std::unique(stations.begin(), stations.end()), stations.end());
  }
  return measured;
}

std::vector<MeasuredPoints> measured_points(const MeasuredCp& measured) {
  std::vector<MeasuredPoints> all;
  all.reserve(measured.sections.size());
  for (const MeasuredSection& section : measured.sections)
    all.push_back({section.station.value_or(0), measured.is_over_chord, section.points});
  return all;
}

}  // namespace fluctus

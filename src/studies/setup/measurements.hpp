#pragma once

#include "case/settings/settings.hpp"
#include "mesh/formats/measured_cp.hpp"
#include "outputs/report/report.hpp"

namespace fluctus {

/// Reads output.measured_cp, if it is set. On a wing it gives each measured section one of output.stations, which are
/// the file's unless the user chose others. Throws InputError where that cannot be done.
MeasuredCp read_measurements(Settings& settings, int dimension);

/// As the report draws them.
std::vector<MeasuredPoints> measured_points(const MeasuredCp& measured);

}  // namespace fluctus

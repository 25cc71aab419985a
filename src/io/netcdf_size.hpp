#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace fluctus {

/// The least size in bytes of a whole file with this open netCDF file's header. The library itself reads zeros from
/// beyond the end of a file that was cut short.
double least_netcdf_size(int file);

/// The number of entries of a variable; nothing if there is none of that name.
std::optional<std::size_t> netcdf_length(int file, const std::string& variable);

}  // namespace fluctus

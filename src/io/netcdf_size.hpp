#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>

namespace fluctus {

/// The most that deflate can shrink an array of a netCDF-4 file.
inline constexpr double best_compression = 1032;

/// The least size in bytes of a whole file with this open netCDF file's header. The library itself reads zeros from
/// beyond the end of a file that was cut short.
double least_netcdf_size(int file, const std::filesystem::path& path);

/// The number of entries of a variable; nothing if there is none of that name.
std::optional<std::size_t> netcdf_length(int file, const std::string& variable);

}  // namespace fluctus

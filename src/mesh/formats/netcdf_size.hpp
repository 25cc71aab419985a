#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>

namespace fluctus {

/// The most that deflate can shrink an array of a netCDF-4 file.
inline constexpr double best_compression = 1032;

/// The least size in bytes that the header of a classic netCDF file announces; 0 for any other file. The library
/// itself believes every count, and reads zeros from beyond the end of a file that was cut short.
double announced_netcdf_size(const std::filesystem::path& path);

/// The number of entries of a variable in an open file; nothing if there is none of that name.
std::optional<std::size_t> netcdf_length(int file, const std::string& variable);

/// The length of a dimension, or 0 if there is none of that name.
std::size_t netcdf_dimension(int file, const char* name);

/// A variable's attribute, or "" if it has no text of that name.
std::string netcdf_text(int file, int variable, const char* name);

}  // namespace fluctus

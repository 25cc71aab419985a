#include "io/netcdf_size.hpp"

#include <netcdf.h>

#include <array>
#include <cmath>
#include <cstring>
#include <vector>

#include "io/byte_order.hpp"
#include "io/text_file.hpp"

namespace fluctus {
namespace {

using Name = std::array<char, NC_MAX_NAME + 1>;

double padded(double bytes) { return 4 * std::ceil(bytes / 4); }
double name_size(const Name& name) { return 4 + padded(static_cast<double>(std::strlen(name.data()))); }

double type_size(int file, nc_type type) {
  std::size_t size = 0;
  nc_inq_type(file, type, nullptr, &size);
  return static_cast<double>(size);
}

double attributes_size(int file, int variable, int count) {
  double bytes = 8;
  for (int k = 0; k < count; ++k) {
    Name name{};
    nc_type type = NC_CHAR;
    std::size_t length = 0;
    nc_inq_attname(file, variable, k, name.data());
    nc_inq_att(file, variable, name.data(), &type, &length);
    bytes += name_size(name) + 8 + padded(static_cast<double>(length) * type_size(file, type));
  }
  return bytes;
}

std::vector<int> dimensions_of(int file, int variable) {
  int rank = 0;
  nc_inq_varndims(file, variable, &rank);
  std::vector<int> dimensions(rank);
  nc_inq_vardimid(file, variable, dimensions.data());
  return dimensions;
}

bool has_records(int file, int variable) {
  int unlimited = -1;
  nc_inq_unlimdim(file, &unlimited);
  const std::vector<int> dimensions = dimensions_of(file, variable);
  return !dimensions.empty() && dimensions[0] == unlimited;
}

/// A variable's entry in the header ends with the offset of its data, which shows any spare room after the header.
double offset_before(const std::filesystem::path& path, double entry_end) {
  const std::string bytes = read_bytes(path, static_cast<std::size_t>(entry_end));
  if (bytes.size() < 8) return 0;
  return static_cast<double>(load<std::uint64_t>(&bytes[bytes.size() - 8], std::endian::native != std::endian::big));
}

double entry_count(int file, int variable) {
  double count = 1;
  for (const int dimension : dimensions_of(file, variable)) {
    std::size_t length = 0;
    nc_inq_dimlen(file, dimension, &length);
    count *= static_cast<double>(length);
  }
  return count;
}

}  // namespace

std::optional<std::size_t> netcdf_length(int file, const std::string& variable) {
  int id = 0;
  if (nc_inq_varid(file, variable.c_str(), &id) != NC_NOERR) return std::nullopt;
  return static_cast<std::size_t>(entry_count(file, id));
}

double least_netcdf_size(int file, const std::filesystem::path& path) {
  int format = 0;
  int dimensions = 0;
  int variables = 0;
  int attributes = 0;
  nc_inq_format(file, &format);
  nc_inq(file, &dimensions, &variables, &attributes, nullptr);
  double header = 24 + attributes_size(file, NC_GLOBAL, attributes);
  double data = 0;
  double first_fixed_end = 0;  // of the header's entry for the variable whose data come first
  Name name{};
  for (int d = 0; d < dimensions; ++d) {
    nc_inq_dimname(file, d, name.data());
    header += name_size(name) + 4;
  }
  for (int v = 0; v < variables; ++v) {
    nc_type type = NC_CHAR;
    int rank = 0;
    nc_inq_var(file, v, name.data(), &type, &rank, nullptr, &attributes);
    header +=
        name_size(name) + 4 * rank + attributes_size(file, v, attributes) + (format == NC_FORMAT_CLASSIC ? 16 : 20);
    if (first_fixed_end == 0 && !has_records(file, v)) first_fixed_end = header;
    const double bytes = type_size(file, type) * entry_count(file, v);
    data += has_records(file, v) ? bytes : padded(bytes);
  }
  if (format == NC_FORMAT_NETCDF4 || format == NC_FORMAT_NETCDF4_CLASSIC) return data / best_compression;
  if (format == NC_FORMAT_64BIT_OFFSET) header = std::max(header, offset_before(path, first_fixed_end));
  return header + data;
}

}  // namespace fluctus

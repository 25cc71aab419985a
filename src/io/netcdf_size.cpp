#include "io/netcdf_size.hpp"

#include <netcdf.h>

#include <array>
#include <cmath>
#include <cstring>
#include <vector>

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

double entry_count(int file, int variable) {
  int rank = 0;
  nc_inq_varndims(file, variable, &rank);
  std::vector<int> shape(rank);
  nc_inq_vardimid(file, variable, shape.data());
  double count = 1;
  for (const int dimension : shape) {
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

double least_netcdf_size(int file) {
  int format = 0;
  int dimensions = 0;
  int variables = 0;
  int attributes = 0;
  nc_inq_format(file, &format);
  nc_inq(file, &dimensions, &variables, &attributes, nullptr);
  double header = 24 + attributes_size(file, NC_GLOBAL, attributes);
  double data = 0;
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
    data += type_size(file, type) * entry_count(file, v);
  }
  constexpr double best_compression = 1032;  // of deflate
  const bool hdf5 = format == NC_FORMAT_NETCDF4 || format == NC_FORMAT_NETCDF4_CLASSIC;
  return hdf5 ? data / best_compression : header + data;
}

}  // namespace fluctus

#include "mesh/formats/netcdf_size.hpp"

#include <netcdf.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <vector>

namespace fluctus {
namespace {

/// Walks the header of a classic file, as the netCDF format specification lays it out. Sizes are doubles so that no
/// count can overflow them. The walk stops as soon as the header asks for more than the file has.
class HeaderWalk {
 public:
  explicit HeaderWalk(const std::filesystem::path& path)
      : file_(path, std::ios::binary), size_(static_cast<double>(file_size(path))) {}

  double announced_size() {
    if (number(3) != ('C' << 16 | 'D' << 8 | 'F')) return 0;
    const double version = number(1);
    count_width_ = version == 5 ? 8 : 4;
    offset_width_ = version == 1 ? 4 : 8;
    records_ = number(count_width_);
    for (std::size_t left = list_length(); left > 0 && fits(); --left) {
      skip(number(count_width_));
      dimensions_.push_back(number(count_width_));
    }
    skip_attributes();
    for (std::size_t left = list_length(); left > 0 && fits(); --left) read_variable();
    return std::max(needed_, record_size_ > 0 ? first_record_ + records_ * record_size_ : 0);
  }

 private:
  [[nodiscard]] bool fits() const { return needed_ <= size_; }
  void need(double bytes) { needed_ = std::max(needed_, bytes); }

  double number(int width) {
    need(at_ += width);
    double value = 0;
    for (int k = 0; k < width && fits(); ++k) value = 256 * value + file_.get();
    return value;
  }

  void skip(double bytes) {
    const double padded = 4 * std::ceil(bytes / 4);
    need(at_ += padded);
    if (fits()) file_.ignore(static_cast<std::streamsize>(padded));
  }

  /// Of items that take four bytes or more.
  std::size_t count() {
    const double items = number(count_width_);
    need(at_ + 4 * items);
    return fits() ? static_cast<std::size_t>(items) : 0;
  }

  std::size_t list_length() {
    number(4);
    return count();
  }

  double type_size() {
    constexpr std::array<double, 12> sizes{1, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
    return sizes[static_cast<std::size_t>(std::clamp(number(4), 0.0, 11.0))];
  }

  void skip_attributes() {
    for (std::size_t left = list_length(); left > 0 && fits(); --left) {
      skip(number(count_width_));
      const double bytes = type_size();
      skip(bytes * number(count_width_));
    }
  }

  void read_variable() {
    skip(number(count_width_));
    double entries = 1;
    bool has_records = false;
    for (std::size_t left = count(); left > 0; --left) {
      const double id = number(count_width_);
      const double length =
          id >= 0 && id < static_cast<double>(dimensions_.size()) ? dimensions_[static_cast<std::size_t>(id)] : 1;
      has_records |= length == 0;
      entries *= std::max(length, 1.0);
    }
    skip_attributes();
    const double bytes = entries * type_size();
    number(count_width_);
    const double start = number(offset_width_);
    if (!has_records) return need(start + bytes);
    if (record_size_ == 0) first_record_ = records_ > 0 ? start : 0;
    record_size_ += bytes;
  }

  std::ifstream file_;
  double size_;
  double at_ = 0;
  double needed_ = 0;
  int count_width_ = 4;
  int offset_width_ = 4;
  std::vector<double> dimensions_;
  double records_ = 0;
  double first_record_ = 0;
  double record_size_ = 0;
};

}  // namespace

double announced_netcdf_size(const std::filesystem::path& path) { return HeaderWalk(path).announced_size(); }

std::optional<std::size_t> netcdf_length(int file, const std::string& variable) {
  int id = 0;
  int rank = 0;
  if (nc_inq_varid(file, variable.c_str(), &id) != NC_NOERR) return std::nullopt;
  nc_inq_varndims(file, id, &rank);
  std::vector<int> dimensions(rank);
  nc_inq_vardimid(file, id, dimensions.data());
  std::size_t entries = 1;
  for (const int dimension : dimensions) {
    std::size_t length = 0;
    nc_inq_dimlen(file, dimension, &length);
    entries *= length;
  }
  return entries;
}

std::size_t netcdf_dimension(int file, const char* name) {
  int id = 0;
  std::size_t length = 0;
  if (nc_inq_dimid(file, name, &id) == NC_NOERR) nc_inq_dimlen(file, id, &length);
  return length;
}

std::string netcdf_text(int file, int variable, const char* name) {
  std::size_t length = 0;
  if (nc_inq_attlen(file, variable, name, &length) != NC_NOERR) return "";
  std::string text(length, '\0');
  nc_get_att_text(file, variable, name, text.data());
  return text.substr(0, text.find('\0'));
}

}  // namespace fluctus

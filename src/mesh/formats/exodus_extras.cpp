#include "mesh/formats/exodus_extras.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <functional>
#include <numeric>

#include "mesh/formats/netcdf_size.hpp"

namespace fluctus {
namespace {

using NetcdfName = std::array<char, NC_MAX_NAME + 1>;

bool is_real(nc_type type) { return type == NC_FLOAT || type == NC_DOUBLE; }

/// These are laid out differently in older files, or gain entries, and so the writer makes them anew.
bool is_rewritten(const std::string& name) {
  return name == "coord" || name == "coordz" || name == "qa_records" || name.starts_with("vals_nod_var") ||
         name == "name_nod_var" || name == "num_nod_var" || name == "vals_glo_var" || name == "name_glo_var" ||
         name == "num_glo_var" || name == "last_written_time";
}

bool is_list(const std::string& name) {
  return name.starts_with("connect") || name.starts_with("elem_ss") || name.starts_with("side_ss") ||
         name.starts_with("node_ns");
}

/// Such as num_elem_var, name_elem_var, elem_var_tab and vals_elem_var1eb1.
bool describes_variables(const std::string& name) { return name.find("_var") != std::string::npos; }

/// The target has double precision, and 64-bit integers only if it is netCDF-4.
nc_type stored_type(nc_type type, int target) {
  if (is_real(type)) return NC_DOUBLE;
  if (type == NC_CHAR) return NC_CHAR;
  int format = 0;
  nc_inq_format(target, &format);
  return type > NC_DOUBLE && format == NC_FORMAT_NETCDF4 ? NC_INT64 : NC_INT;
}

/// A file's inode, its size and when it was written.
std::array<std::int64_t, 3> stamp_of(const std::filesystem::path& path) {
  struct stat status {};
  stat(path.c_str(), &status);
  return {static_cast<std::int64_t>(status.st_ino), status.st_size,
          status.st_mtim.tv_sec * 1'000'000'000 + status.st_mtim.tv_nsec};
}

std::size_t product(const std::vector<std::size_t>& sizes) {
  return std::accumulate(sizes.begin(), sizes.end(), std::size_t{1}, std::multiplies());
}

}  // namespace

template <class Visit>
void ExodusExtras::for_each_chunk(const Array& array, const Visit& visit) {
  std::vector<std::size_t> start(array.sizes.size() + 1);
  std::vector<std::size_t> sizes = array.sizes;
  const std::size_t along = array.in_time ? 1 : 0;
  if (along >= sizes.size()) return visit(start, sizes);
  const std::size_t rows =
      std::max<std::size_t>(1, exodus_chunk * sizes[along] / std::max<std::size_t>(1, product(sizes)));
  for (; start[along] < array.sizes[along]; start[along] += rows) {
    sizes[along] = std::min(rows, array.sizes[along] - start[along]);
    visit(start, sizes);
  }
}

ExodusOrigin origin_of(const std::filesystem::path& path) {
  std::error_code missing;
  return {canonical(path, missing), file_size(path, missing), last_write_time(path, missing)};
}

std::unique_ptr<ExodusExtras> ExodusExtras::open(const ExodusOrigin& origin) {
  if (origin.path.empty() || origin_of(origin.path) != origin) return nullptr;
  auto extras = std::make_unique<ExodusExtras>(origin.path);
  return extras->file_ >= 0 ? std::move(extras) : nullptr;
}

ExodusExtras::ExodusExtras(const std::filesystem::path& path)
    : handle_(path, EX_READ),
      file_(handle_.id()),
      path_(path),
      stamp_(stamp_of(path)),
      most_entries_(best_compression * static_cast<double>(file_size(path))),
      steps_(static_cast<int>(netcdf_dimension(file_, "time_step"))) {
  list_arrays();
}

bool ExodusExtras::was_overwritten() const {
  const auto now = stamp_of(path_);
  return now[0] == stamp_[0] && now != stamp_;
}

void ExodusExtras::list_arrays() {
  int count = 0;
  nc_inq_nvars(file_, &count);
  for (int id = 0; id < count; ++id) {
    Array array;
    array.id = id;
    NetcdfName name{};
    int rank = 0;
    nc_inq_var(file_, id, name.data(), &array.type, &rank, nullptr, nullptr);
    array.name = name.data();
    std::vector<int> dimensions(rank);
    nc_inq_vardimid(file_, id, dimensions.data());
    double entries = 1;
    for (const int dimension : dimensions) {
      nc_inq_dim(file_, dimension, name.data(), &array.sizes.emplace_back());
      array.dimensions.emplace_back(name.data());
      if (array.sizes.size() == 1 && array.dimensions[0] == "time_step") {
        array.in_time = true;
        array.sizes[0] = 1;
      }
      entries *= static_cast<double>(array.sizes.back());
    }
    const bool plain = array.type < NC_STRING && entries > 0 && entries <= most_entries_;
    if (plain && !is_rewritten(array.name)) arrays_.push_back(std::move(array));
  }
}

double ExodusExtras::time(int step) const {
  double value = 0;
  ex_get_time(file_, step, &value);
  return value;
}

std::size_t ExodusExtras::longest_name() const {
  int longest = 0;
  std::size_t count = 0;
  if (nc_inq_attlen(file_, NC_GLOBAL, "maximum_name_length", &count) == NC_NOERR && count == 1) {
    nc_get_att_int(file_, NC_GLOBAL, "maximum_name_length", &longest);
  }
  return std::clamp(longest, 0, longest_exodus_name);
}

bool ExodusExtras::has_wide_integers() const {
  return std::any_of(arrays_.begin(), arrays_.end(), [&](const Array& array) {
    if (array.type <= NC_DOUBLE || array.in_time) return false;
    bool is_wide = false;
    for_each_chunk(array, [&](const auto& start, const auto& sizes) {
      std::vector<int> values(product(sizes));
      is_wide = is_wide || nc_get_vara_int(file_, array.id, start.data(), sizes.data(), values.data()) == NC_ERANGE;
    });
    return is_wide;
  });
}

std::vector<std::string> ExodusExtras::qa_fields() const {
  const std::size_t count = netcdf_dimension(file_, "num_qa_rec");
  const std::size_t length = netcdf_length(file_, "qa_records").value_or(0);
  int id = 0;
  if (count == 0 || static_cast<double>(length) > most_entries_ || length < 4 * count) return {};
  std::string text(length, '\0');
  if (nc_inq_varid(file_, "qa_records", &id) != NC_NOERR || nc_get_var_text(file_, id, text.data()) != NC_NOERR)
    return {};
  const std::size_t width = length / (4 * count);
  std::vector<std::string> fields;
  for (std::size_t k = 0; k < 4 * count; ++k) {
    const std::string field = text.substr(k * width, std::min<std::size_t>(width, MAX_STR_LENGTH));
    fields.push_back(field.substr(0, field.find('\0')));
  }
  return fields;
}

std::vector<std::string> ExodusExtras::variable_names(ex_entity_type type) const {
  int count = 0;
  if (steps_ == 0 || ex_get_variable_param(file_, type, &count) < 0 || count > most_entries_) return {};
  return read_exodus_names(count, [&](char** list) { ex_get_variable_names(file_, type, count, list); });
}

std::vector<double> ExodusExtras::nodal_values(int step, int variable, std::int64_t first, std::size_t nodes) const {
  std::vector<double> values(nodes);
  ex_get_partial_var(file_, step, EX_NODAL, variable, 1, first + 1, std::ssize(values), values.data());
  return values;
}

std::vector<double> ExodusExtras::global_values(int step) const {
  std::vector<double> values(netcdf_dimension(file_, "num_glo_var"));
  if (!values.empty()) ex_get_glob_vars(file_, step, static_cast<int>(values.size()), values.data());
  return values;
}

std::string ExodusExtras::text_attribute(const char* name) const { return netcdf_text(file_, NC_GLOBAL, name); }

void ExodusExtras::copy_attributes(int from, int target, int to) const {
  int count = 0;
  nc_inq_varnatts(file_, from, &count);
  for (int k = 0; k < count; ++k) {
    NetcdfName name{};
    nc_type type = NC_NAT;
    std::size_t length = 0;
    nc_inq_attname(file_, from, k, name.data());
    nc_inq_att(file_, from, name.data(), &type, &length);
    if (type >= NC_STRING || is_rewritten(name.data()) || nc_inq_attid(target, to, name.data(), nullptr) == NC_NOERR) {
      continue;
    }
    if (type == NC_CHAR) {
      check_netcdf(nc_copy_att(file_, from, name.data(), target, to));
      continue;
    }
    std::vector<double> values(length);
    nc_get_att_double(file_, from, name.data(), values.data());
    const int status = nc_put_att_double(target, to, name.data(), stored_type(type, target), length, values.data());
    if (status != NC_ERANGE) check_netcdf(status);  // a fill value of 64 bits need not fit
  }
}

void ExodusExtras::define(Array& array, int target) const {
  std::vector<int> dimensions(array.dimensions.size());
  for (std::size_t d = 0; d < dimensions.size(); ++d) {
    if (nc_inq_dimid(target, array.dimensions[d].c_str(), &dimensions[d]) != NC_NOERR) return;
    // Names may have less room than they had.
    if (d > 0 || !array.in_time) {
      array.sizes[d] = std::min(array.sizes[d], netcdf_dimension(target, array.dimensions[d].c_str()));
    }
  }
  int id = 0;
  check_netcdf(nc_def_var(target, array.name.c_str(), stored_type(array.type, target),
                          static_cast<int>(dimensions.size()), dimensions.data(), &id));
  copy_attributes(array.id, target, id);
  array.copy = id;
}

void ExodusExtras::copy_to(int target, bool with_steps, bool with_lists) {
  check_netcdf(nc_redef(target));
  int count = 0;
  nc_inq_ndims(file_, &count);
  for (int id = 0; id < count; ++id) {
    NetcdfName name{};
    std::size_t length = 0;
    nc_inq_dim(file_, id, name.data(), &length);
    if (length == 0 || is_rewritten(name.data()) || nc_inq_dimid(target, name.data(), nullptr) == NC_NOERR) continue;
    if (with_steps || !describes_variables(name.data())) check_netcdf(nc_def_dim(target, name.data(), length, nullptr));
  }
  for (Array& array : arrays_) {
    array.copy.reset();
    if (int id = 0; with_lists && is_list(array.name) && nc_inq_varid(target, array.name.c_str(), &id) == NC_NOERR)
      array.copy = id;
    if (!netcdf_length(target, array.name) && (with_steps || !describes_variables(array.name))) define(array, target);
  }
  copy_attributes(NC_GLOBAL, target, NC_GLOBAL);
  const auto longest = static_cast<int>(netcdf_dimension(target, "len_name")) - 1;
  check_netcdf(nc_put_att_int(target, NC_GLOBAL, "maximum_name_length", NC_INT, 1, &longest));
  check_netcdf(nc_enddef(target));
  for (const Array& array : arrays_) {
    if (!array.in_time) copy_values(array, target, 0, 0);
  }
}

void ExodusExtras::copy_step(int step, int target, int target_step) const {
  for (const Array& array : arrays_) {
    if (array.in_time) copy_values(array, target, step - 1, target_step - 1);
  }
}

void ExodusExtras::copy_values(const Array& array, int target, std::size_t from_step, std::size_t to_step) const {
  if (!array.copy) return;
  const auto copy = [&](auto zero, auto get, auto put) {
    for_each_chunk(array, [&](std::vector<std::size_t> start, const std::vector<std::size_t>& sizes) {
      std::vector values(product(sizes), zero);
      if (array.in_time) start[0] = from_step;
      check_netcdf(get(file_, array.id, start.data(), sizes.data(), values.data()));
      if (array.in_time) start[0] = to_step;
      check_netcdf(put(target, *array.copy, start.data(), sizes.data(), values.data()));
    });
  };
  if (array.type == NC_CHAR) {
    copy('\0', nc_get_vara_text, nc_put_vara_text);
  } else if (is_real(array.type)) {
    copy(0.0, nc_get_vara_double, nc_put_vara_double);
  } else {
    copy(0LL, nc_get_vara_longlong, nc_put_vara_longlong);
  }
}

}  // namespace fluctus

#include "mesh/formats/exodus_handle.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "base/files/text_file.hpp"
#include "fluctus/error.hpp"

namespace fluctus {
namespace {

namespace fs = std::filesystem;

int create_in_memory() {
  int id = -1;
  return nc_create("placeholder", NC_DISKLESS, &id) == NC_NOERR ? id : -1;
}

/// netCDF gives each file the least id that is free.
int next_netcdf_id() {
  const int id = create_in_memory();
  if (id >= 0) nc_close(id);
  return id;
}

/// Those that netCDF opened, for reading and writing; whoever locks the file has it for writing alone.
void close_descriptors_of(const fs::path& path) {
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator("/proc/self/fd", ignored)) {
    if (fs::read_symlink(entry.path(), ignored) != path) continue;
    const auto descriptor = static_cast<int>(parse_integer(entry.path().filename().string()).value_or(-1));
    if ((fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_RDWR) close(descriptor);
  }
}

/// Exodus would apply what it remembers of a file to the next one with the same id, and forgets only what it has
/// closed with success. So it is given an empty file with that id to close.
void make_exodus_forget(int id) {
  std::vector<int> others;
  int placeholder = create_in_memory();
  for (; placeholder >= 0 && placeholder < id; placeholder = create_in_memory()) others.push_back(placeholder);
  if (placeholder == id) {
    nc_enddef(id);
    ex_close(id);
  } else if (placeholder >= 0) {
    others.push_back(placeholder);
  }
  for (const int other : others) nc_close(other);
}

/// Neither library lets go of a file whose last bytes cannot be written, or that it failed to start.
void abandon(int id, const fs::path& written) {
  int format = 0;
  if (nc_inq_format(id, &format) != NC_NOERR) return;
  if (!written.empty() && format == NC_FORMAT_NETCDF4) return;  // beyond help, and so written in a process of its own
  nc_abort(id);
  if (!written.empty()) close_descriptors_of(written);
  make_exodus_forget(id);
}

}  // namespace

ExodusHandle::ExodusHandle(const fs::path& path, int mode) : expected_id_(next_netcdf_id()) {
  ex_opts(0);
  // An absolute path, since netCDF would take one like "https://..." for an address.
  const fs::path absolute = fs::canonical(path);
  int word_size = sizeof(double);
  int stored_word_size = 0;
  errno = 0;
  if ((mode & EX_CLOBBER) != 0) {
    written_ = absolute;
    stored_word_size = sizeof(double);
    id_ = ex_create(absolute.c_str(), mode | exodus_integers, &word_size, &stored_word_size);
  } else {
    float version = 0;
    id_ = ex_open(absolute.c_str(), mode | exodus_integers, &word_size, &stored_word_size, &version);
    if (id_ >= 0) ex_set_max_name_length(id_, longest_exodus_name);
  }
}

ExodusHandle::~ExodusHandle() {
  if (id_ < 0 || ex_close(id_) < 0) abandon(id_ < 0 ? expected_id_ : id_, written_);
}

std::string ExodusHandle::last_error() {
  const char* message = nullptr;
  const char* function = nullptr;
  int code = 0;
  ex_get_err(&message, &function, &code);
  return code != 0 && code < 1000 && code > -1000 ? nc_strerror(code) : message;
}

void check_written(int status) {
  // The library does not pass on every failure to write, nor always its cause.
  if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EIO) throw Error(std::strerror(errno));
  if (status < 0) throw Error(ExodusHandle::last_error());
}

void check_netcdf(int status) {
  if (status == NC_NOERR) return;
  check_written(0);
  throw Error(nc_strerror(status));
}

std::vector<Point> read_exodus_points(int file, std::int64_t first, std::size_t count) {
  std::vector<Point> points(count);
  std::array<std::vector<double>, 3> xyz;
  for (std::size_t done = 0; done < count; done += exodus_chunk) {
    const std::size_t size = std::min(exodus_chunk, count - done);
    for (std::vector<double>& values : xyz) values.resize(size);
    if (ex_get_partial_coord(file, first + static_cast<std::int64_t>(done) + 1, static_cast<std::int64_t>(size),
                             xyz[0].data(), xyz[1].data(), xyz[2].data()) < 0)
      throw Error(ExodusHandle::last_error());
    for (std::size_t k = 0; k < size; ++k) points[done + k] = {xyz[0][k], xyz[1][k], xyz[2][k]};
  }
  return points;
}

}  // namespace fluctus

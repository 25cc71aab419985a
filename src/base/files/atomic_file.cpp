#include "base/files/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "base/files/output_file.hpp"
#include "fluctus/error.hpp"

namespace fluctus {
namespace {

namespace fs = std::filesystem;

/// An empty file that no other writer uses while this object lives, and that goes with it unless it was renamed.
class Temporary {
 public:
  explicit Temporary(fs::path path) : path_(std::move(path)) {
    while (true) {
      descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
      if (descriptor_ < 0) throw Error(std::strerror(errno));
      // Some file systems have no locks. The writer that we waited for may have renamed the file.
      if (!lock() || still_named()) return;
      close(descriptor_);
    }
  }
  Temporary(const Temporary&) = delete;
  Temporary& operator=(const Temporary&) = delete;
  ~Temporary() {
    if (!renamed_) {
      std::error_code ignored;
      fs::resize_file(path_, 0, ignored);  // frees the space even if a library still holds the file open
      fs::remove(path_, ignored);
    }
    close(descriptor_);
  }

  [[nodiscard]] const fs::path& path() const { return path_; }

  void rename_to(const fs::path& target) {
    // Before an earlier result is given up, the new one must have reached the disk.
    if (fs::exists(target) && fsync(descriptor_) != 0 && errno != EINVAL) throw Error(std::strerror(errno));
    fs::rename(path_, target);
    renamed_ = true;
  }

 private:
  /// Not with flock, which HDF5 takes for itself.
  [[nodiscard]] bool lock() const {
    struct flock whole {};
    whole.l_type = F_WRLCK;
    int status = 0;
    do {
      status = fcntl(descriptor_, F_OFD_SETLKW, &whole);
    } while (status != 0 && errno == EINTR);
    return status == 0;
  }

  [[nodiscard]] bool still_named() const {
    struct stat held {};
    struct stat named {};
    return fstat(descriptor_, &held) == 0 && stat(path_.c_str(), &named) == 0 && held.st_ino == named.st_ino;
  }

  fs::path path_;
  int descriptor_ = -1;
  bool renamed_ = false;
};

}  // namespace

void write_atomically(const fs::path& path, const std::function<void(const fs::path& temporary)>& write) {
  const auto message = [&](const std::string& cause) {
    return fmt::format("{}: cannot write: {}", path.string(), cause);
  };
  try {
    const fs::path target = fs::is_symlink(path) ? fs::weakly_canonical(path) : path;
    if (!target.has_filename() || (fs::exists(target) && !fs::is_regular_file(target))) {
      throw InputError("that is a folder or a device; name a file");
    }
    if (target.has_parent_path()) fs::create_directories(target.parent_path());
    Temporary temporary(target.parent_path() / ("." + target.filename().string().substr(0, 240) + ".partial"));
    write(temporary.path());
    temporary.rename_to(target);
  } catch (const InputError& error) {
    throw InputError(message(error.what()));
  } catch (const Error& error) {
    throw Error(message(error.what()));
  } catch (const fs::filesystem_error& error) {
    throw Error(message(error.code().message()));
  }
}

void write_file(const fs::path& path, std::string_view content) {
  write_atomically(path, [&](const fs::path& temporary) {
    OutputFile file(temporary);
    file.write(content);
    file.close();
  });
}

}  // namespace fluctus

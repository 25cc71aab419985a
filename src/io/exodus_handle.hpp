#pragma once

#include <exodusII.h>

#include <string>
#include <utility>
#include <vector>

namespace fluctus {

/// The longest name that Exodus stores.
inline constexpr int longest_exodus_name = 255;

/// Ids and counts pass as 64-bit integers; node, element and side numbers are Indexes.
inline constexpr int exodus_integers = EX_MAPS_INT64_API | EX_IDS_INT64_API | EX_INQ_INT64_API;

/// Closes an Exodus file when it goes.
class ExodusHandle {
 public:
  explicit ExodusHandle(int id) : id_(id) {}
  ExodusHandle(const ExodusHandle&) = delete;
  ExodusHandle& operator=(const ExodusHandle&) = delete;
  ~ExodusHandle() {
    // After a failed write this fails too, and the id stays taken. It must: the library would apply what it remembers
    // of this file to the next one that had the same id.
    if (id_ >= 0) ex_close(id_);
  }

  [[nodiscard]] int id() const { return id_; }

  /// Why the library's last call failed.
  static std::string last_error() {
    const char* message = nullptr;
    const char* function = nullptr;
    int code = 0;
    ex_get_err(&message, &function, &code);
    return code != 0 && code < 1000 && code > -1000 ? nc_strerror(code) : message;
  }

 private:
  int id_;
};

/// The library takes names as an array of pointers.
inline std::vector<char*> pointers_to(std::vector<std::string>& names) {
  std::vector<char*> pointers;
  pointers.reserve(names.size());
  for (std::string& name : names) pointers.push_back(name.data());
  return pointers;
}

}  // namespace fluctus

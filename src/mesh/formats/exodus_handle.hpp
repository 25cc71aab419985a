#pragma once

#include <exodusII.h>

#include <filesystem>
#include <string>
#include <vector>

#include "fluctus/mesh.hpp"

namespace fluctus {

/// The longest name that Exodus stores.
inline constexpr int longest_exodus_name = 255;

/// Ids and counts pass as 64-bit integers; node, element and side numbers are Indexes.
inline constexpr int exodus_integers = EX_MAPS_INT64_API | EX_IDS_INT64_API | EX_INQ_INT64_API;

/// Closes an Exodus file when it goes, even one that could not be written.
class ExodusHandle {
 public:
  /// Makes the file anew if `mode` has EX_CLOBBER.
  ExodusHandle(const std::filesystem::path& path, int mode);
  ExodusHandle(const ExodusHandle&) = delete;
  ExodusHandle& operator=(const ExodusHandle&) = delete;
  ~ExodusHandle();

  /// Negative if the file could not be opened.
  [[nodiscard]] int id() const { return id_; }

  /// Why the library's last call failed.
  static std::string last_error();

 private:
  int expected_id_;  ///< what the library has taken, but does not tell, if it fails halfway through opening
  int id_ = -1;
  std::filesystem::path written_;
};

/// These throw Error for a call of Exodus, or of netCDF, that failed while writing.
void check_written(int status);
void check_netcdf(int status);

/// Arrays that need not be in memory whole are moved so many entries at a time.
inline constexpr std::size_t exodus_chunk = 1 << 18;

/// A run of nodes, counted from 0. Throws Error.
std::vector<Point> read_exodus_points(int file, std::int64_t first, std::size_t count);

/// The library takes names as an array of pointers.
inline std::vector<char*> pointers_to(std::vector<std::string>& names) {
  std::vector<char*> pointers;
  pointers.reserve(names.size());
  for (std::string& name : names) pointers.push_back(name.data());
  return pointers;
}

/// Names are optional, and stay empty if `get` fails.
template <class Get>
std::vector<std::string> read_exodus_names(std::size_t count, Get get) {
  std::vector<std::string> names(count, std::string(longest_exodus_name + 2, '\0'));
  if (count > 0) get(pointers_to(names).data());
  for (std::string& name : names) name.resize(name.find('\0'));
  return names;
}

template <class Item>
std::vector<std::string> exodus_names_of(const std::vector<Item>& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const Item& item : items) names.push_back(item.name.substr(0, longest_exodus_name));
  return names;
}

}  // namespace fluctus

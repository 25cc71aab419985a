#include "studies/results/output_folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstring>

#include "base/files/atomic_file.hpp"
#include "base/files/text_file.hpp"
#include "case/settings/case_file.hpp"
#include "fluctus/error.hpp"
#include "mesh/generators/generate.hpp"

namespace fluctus {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view staging_prefix = ".fluctus-writing-";
constexpr const char* case_name = "case.toml";

void make_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (!error && access(folder.c_str(), W_OK | X_OK) != 0) error.assign(errno, std::generic_category());
  if (!error) return;
  const std::string message = fmt::format("{}: cannot write results there: {}", folder.string(), error.message());
  if (error.value() == ENOSPC || error.value() == EDQUOT || error.value() == EIO) throw Error(message);
  throw InputError(message + "\nchoose another folder with -o");
}

/// Removes what runs that were killed while writing have left.
void clear_abandoned_staging(const fs::path& folder) {
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    const std::string name = entry.path().filename().string();
    if (!name.starts_with(staging_prefix)) continue;
    const auto owner = static_cast<pid_t>(parse_integer(name.substr(staging_prefix.size())).value_or(0));
    if (owner > 0 && kill(owner, 0) != 0 && errno == ESRCH) fs::remove_all(entry.path(), ignored);
  }
}

/// Some file systems tell of a full disk only here.
void flush_to_disk(const fs::path& file) {
  const int descriptor = open(file.c_str(), O_RDONLY | O_CLOEXEC);
  const int cause = descriptor >= 0 && (fsync(descriptor) == 0 || errno == EINVAL) ? 0 : errno;
  if (descriptor >= 0) close(descriptor);
  if (cause != 0) throw Error(fmt::format("{}: cannot write: {}", file.string(), std::strerror(cause)));
}

bool same_file(const fs::path& a, const fs::path& b) {
  std::error_code missing;
  return !a.empty() && fs::equivalent(a, b, missing);
}

bool is_point_file(const fs::path& name) {
  const std::string stem = name.stem().string();
  return (name.extension() == ".exo" || name.extension() == ".csv") && stem.starts_with("point-") && stem.size() >= 9 &&
         stem.find_first_not_of("0123456789", 6) == std::string::npos;
}

bool starts_with_text(const fs::path& file, std::string_view start) {
  std::error_code ignored;
  return fs::is_regular_file(file, ignored) && access(file.c_str(), R_OK) == 0 &&
         read_bytes(file, start.size()) == start;
}

/// What any command has left in a folder. Each is known by a file of its own, so that a user's polar.csv stays.
std::vector<std::string> earlier_results(const fs::path& folder) {
  constexpr std::string_view json_start = "{\n  \"format_version\"";
  std::vector<std::string> names;
  if (starts_with_text(folder / "summary.json", json_start))
    names.insert(names.end(),
                 {"summary.json", "solution.exo", "history.csv", "surface.csv", "sections.csv", "gradient.json"});
  if (starts_with_text(folder / "compare.json", json_start)) names.insert(names.end(), {"compare.json", "compare.csv"});
  for (const char* table : {"polar.csv", "polar.partial.csv"}) {
    if (!starts_with_text(folder / table, "mach,alpha,cl,cd,cm,converged,cycles")) continue;
    names.emplace_back(table);
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
      if (is_point_file(entry.path().filename())) names.push_back(entry.path().filename().string());
    }
  }
  return names;
}

}  // namespace

OutputFolder::OutputFolder(Settings& settings, std::vector<std::string> names, std::vector<std::string>& notes)
    : folder_(settings.output.directory),
      staging_(folder_ / fmt::format("{}{}", staging_prefix, getpid())),
      names_(std::move(names)) {
  make_folder(folder_);
  clear_abandoned_staging(folder_);
  for (const std::string& name : earlier_results(folder_)) {
    if (std::ranges::count(names_, name) > 0) continue;
    names_.push_back(name);
    if (name == "summary.json" || name == "compare.json" || name == "polar.csv")
      notes.push_back(
          fmt::format("these results will replace another command's in {}; -o names another folder", folder_.string()));
  }
  for (const std::string& name : names_) {
    const bool one_file = same_file(settings.restart, settings.mesh_file);
    settings.mesh_file = keep(settings.mesh_file, name, notes);
    settings.restart = one_file ? settings.mesh_file : keep(settings.restart, name, notes);
    for (std::string* shape : {&settings.mesh.shape, &settings.mesh.wing.section}) {
      if (!is_shape_name(*shape)) *shape = keep(*shape, name, notes).string();
    }
    keep(settings.case_file, name, notes);
  }
  // A mesh that a program built in memory is to be found in the solution.
  if (settings.mesh_file.empty() && settings.mesh.shape.empty()) settings.mesh_file = path("solution.exo");
  case_text_ = case_text(settings, folder_);
  if (same_file(settings.case_file, path(case_name)) && read_bytes(settings.case_file) != case_text_) {
    keep(settings.case_file, case_name, notes);
  }
}

OutputFolder::~OutputFolder() {
  std::error_code ignored;
  if (!staged_.empty()) fs::remove_all(staging_, ignored);
}

fs::path OutputFolder::keep(const fs::path& input, const std::string& name, std::vector<std::string>& notes) const {
  const fs::path file = path(name);
  if (!same_file(input, file)) return input;
  fs::path kept;
  for (int number = 1; kept.empty() || fs::exists(fs::symlink_status(kept)); ++number) {
    kept = path(fmt::format("{}.{}{}", file.stem().string(), number, file.extension().string()));
  }
  std::error_code no_links_here;
  fs::create_hard_link(file, kept, no_links_here);
  if (no_links_here) {
    write_atomically(kept,
                     [&](const fs::path& copy) { fs::copy_file(file, copy, fs::copy_options::overwrite_existing); });
  }
  notes.push_back(fmt::format("the results will replace the input {}, so it is kept as {}", file.string(),
                              kept.filename().string()));
  return kept;
}

fs::path OutputFolder::stage(const std::string& name) {
  staged_.push_back(name);
  return staging_ / name;
}

void OutputFolder::add(const std::string& name, std::string_view text) { write_file(stage(name), text); }

void OutputFolder::commit() {
  add(case_name, case_text_);
  // Before an earlier result is given up, the new one must have reached the disk.
  for (const std::string& name : staged_) {
    if (fs::exists(path(name))) flush_to_disk(staging_ / name);
  }
  for (const std::string& name : staged_) {
    std::error_code error;
    fs::rename(staging_ / name, path(name), error);
    if (error) throw Error(fmt::format("{}: cannot write: {}", path(name).string(), error.message()));
  }
  for (const std::string& name : names_) {
    if (std::find(staged_.begin(), staged_.end(), name) == staged_.end()) unlink(path(name).c_str());
  }
}

}  // namespace fluctus

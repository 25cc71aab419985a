#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "case/settings/settings.hpp"

namespace fluctus {

/// The results of one command. Files are written aside and moved into place only when all are complete, so a full disk
/// or a kill leaves the earlier results whole.
class OutputFolder {
 public:
  /// Makes the folder, so that a bad one is found before the solve. `names` are the command's files besides case.toml:
  /// those that it does not write are left from an earlier run, and commit() removes them, with the other commands'
  /// results. An input that is one of these files is kept under a numbered name, and `settings` then point to that.
  OutputFolder(Settings& settings, std::vector<std::string> names, std::vector<std::string>& notes);
  ~OutputFolder();
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;

  /// Where a file is in the end. A checkpoint is written there at once.
  [[nodiscard]] std::filesystem::path path(const std::string& name) const { return folder_ / name; }
  /// Where to write a file that commit() will move into place.
  [[nodiscard]] std::filesystem::path stage(const std::string& name);
  [[nodiscard]] std::filesystem::path staged(const std::string& name) const { return staging_ / name; }
  void add(const std::string& name, std::string_view text);
  /// Spares an earlier file of this name from commit().
  void spare(const std::string& name) { std::erase(names_, name); }
  /// Adds case.toml and moves everything into place.
  void commit();

 private:
  /// Returns the name under which `input` survives.
  std::filesystem::path keep(const std::filesystem::path& input, const std::string& name,
                             std::vector<std::string>& notes) const;

  std::filesystem::path folder_;
  std::filesystem::path staging_;
  std::vector<std::string> names_;
  std::vector<std::string> staged_;
  std::string case_text_;
};

}  // namespace fluctus

#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <string>
#include <string_view>

namespace fluctus::test {

/// A file among the meshes and airfoils that other tools wrote, which are kept outside the repository.
inline std::filesystem::path data_path(const std::filesystem::path& relative) {
  const char* folder = std::getenv("FLUCTUS_TEST_DATA");
  return std::filesystem::path(folder != nullptr ? folder : FLUCTUS_SOURCE_DIR "/../shared/data") / relative;
}

/// A fresh folder that is removed with this object.
class ScratchFolder {
 public:
  ScratchFolder() {
    std::string name = (std::filesystem::temp_directory_path() / "fluctus-test-XXXXXX").string();
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
    path_ = name;
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(const std::filesystem::path& name) const { return path_ / name; }

  /// Makes a file here and returns its path.
  std::filesystem::path write(const std::filesystem::path& name, std::string_view content) const {
    std::ofstream(path_ / name, std::ios::binary) << content;
    return path_ / name;
  }

 private:
  std::filesystem::path path_;
};

}  // namespace fluctus::test

#define SKIP_WITHOUT_TEST_DATA()                                    \
  if (!std::filesystem::is_directory(fluctus::test::data_path(""))) \
  GTEST_SKIP() << "set FLUCTUS_TEST_DATA to the folder of sample meshes"

#pragma once

#include <fmt/core.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <memory>
#include <string_view>

#include "fluctus/error.hpp"

namespace fluctus {

/// A file being written, where every failure throws Error. The content counts as written only after close().
class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& path) : file_(std::fopen(path.c_str(), "wb"), std::fclose) {
    check(file_ != nullptr);
  }

  void write(std::string_view bytes) {
    check(bytes.empty() || std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) == bytes.size());
  }

  template <class... Values>
  void print(fmt::format_string<Values...> format, Values&&... values) {
    write(fmt::format(format, std::forward<Values>(values)...));
  }

  void close() { check(std::fclose(file_.release()) == 0); }

 private:
  static void check(bool succeeded) {
    if (!succeeded) throw Error(std::strerror(errno));
  }

  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

}  // namespace fluctus

#pragma once

#include <filesystem>
#include <functional>
#include <string_view>

namespace fluctus {

/// Calls `write` with a temporary name beside `path`, then renames that file to `path`; makes the folder if need be.
/// A failure (Error) or a kill leaves an earlier file whole. The temporary name is the same each time, so the next
/// write clears away what a kill left.
void write_atomically(const std::filesystem::path& path,
                      const std::function<void(const std::filesystem::path& temporary)>& write);

/// Writes `content` to `path` in that way.
void write_file(const std::filesystem::path& path, std::string_view content);

}  // namespace fluctus

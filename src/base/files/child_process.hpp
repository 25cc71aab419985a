#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

namespace fluctus {

/// Does `work` in a silent copy of this process, which then ends without cleaning up, and returns its answer. Throws
/// Error if the work does, or if the copy dies, which the message blames on `who`. For a library that cannot recover
/// from a failure. The work must not use other threads.
std::vector<std::byte> ask_child_process(const std::string& who, const std::function<std::vector<std::byte>()>& work);

/// The same for the writing of a file.
void run_in_child_process(const std::function<void()>& work);

}  // namespace fluctus

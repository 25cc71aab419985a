#pragma once

#include <functional>

namespace fluctus {

/// Does `work` in a copy of this process, which then ends without cleaning up. Throws Error if the work does.
/// For a library that cannot recover from a failure. The work must not use other threads.
void run_in_child_process(const std::function<void()>& work);

}  // namespace fluctus

#pragma once

namespace fluctus {

/// From now on Ctrl-C, SIGTERM and SIGHUP ask the solve to stop. Another, a second or more later, ends the process.
void catch_interrupts();
bool interrupted();

}  // namespace fluctus

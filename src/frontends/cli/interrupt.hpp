#pragma once

namespace fluctus {

/// From now on Ctrl-C, SIGTERM, SIGHUP and SIGUSR1 ask the solve to stop. Another, a second later, ends the process.
void catch_interrupts();
bool interrupted();

}  // namespace fluctus

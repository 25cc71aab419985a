#pragma once

#include <string>
#include <vector>

#include "base/parallel/communicator.hpp"

namespace fluctus {

/// Carries out a command line, given without the program's name, and returns the exit code. Every rank calls it.
int run_program(const std::vector<std::string>& words, Communicator& communicator);

}  // namespace fluctus

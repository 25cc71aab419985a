#pragma once

#include <string>

#include "fluctus/error.hpp"

namespace fluctus::test {

/// The message of the InputError that `action` throws.
template <class Action>
std::string input_error_of(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "(nothing was thrown)";
}

}  // namespace fluctus::test

#pragma once

#include <string>

#include "fluctus/error.hpp"

namespace fluctus::test {

/// The message of the InputError that an action throws, or "accepted".
template <class Action>
std::string refusal(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace fluctus::test

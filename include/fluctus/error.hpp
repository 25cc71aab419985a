#pragma once

#include <stdexcept>

namespace fluctus {

/// A failure of the system or of Fluctus itself, such as a full disk.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Bad input. The message names the file, the place and the cause; further lines say what to do.
class InputError : public Error {
 public:
  using Error::Error;
};

}  // namespace fluctus

#pragma once

#include <functional>
#include <string>

#include "base/parallel/communicator.hpp"
#include "fluctus/error.hpp"

namespace fluctus {

/// An Error that every rank throws together, as they do an InputError. Any other is one rank's alone.
class SharedError : public Error {
 public:
  using Error::Error;
};

/// Does `work` on rank 0. If it throws, every rank throws.
void on_root(Communicator& communicator, const std::function<void()>& work);

// Give every rank what rank 0 has.
void broadcast(Communicator& communicator, std::string& text);
void broadcast(Communicator& communicator, double& number);

}  // namespace fluctus

#pragma once

#include <string>

#include "base/parallel/communicator.hpp"
#include "fluctus/error.hpp"

namespace fluctus {

/// Runs `work`, which makes no collective call. If it throws InputError on any rank, all ranks throw that error.
template <class Work>
void share_input_error(Communicator& communicator, const Work& work) {
  if (communicator.size() == 1) {
    work();
    return;
  }
  std::string message;
  try {
    work();
  } catch (const InputError& error) {
    message = error.what();
  }
  std::vector<std::byte> bytes;
  communicator.broadcast(bytes);  // rank 0 may take long, and a broadcast waits without spinning
  double failed = message.empty() ? -1 : communicator.rank();
  communicator.max(&failed, 1);
  if (failed < 0) return;
  const auto* first = reinterpret_cast<const std::byte*>(message.data());
  bytes.assign(first, first + message.size());
  if (failed > 0 && communicator.rank() == failed) communicator.send(0, bytes);
  if (failed > 0 && communicator.rank() == 0) bytes = communicator.receive(static_cast<int>(failed));
  communicator.broadcast(bytes);
  throw InputError(std::string(reinterpret_cast<const char*>(bytes.data()), bytes.size()));
}

}  // namespace fluctus

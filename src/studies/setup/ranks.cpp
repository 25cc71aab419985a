#include "studies/setup/ranks.hpp"

#include <span>

namespace fluctus {

void on_root(Communicator& communicator, const std::function<void()>& work) {
  if (communicator.size() == 1) return work();
  constexpr char bad_input = 'i';
  constexpr char other = 'e';
  std::string failure;
  try {
    if (communicator.rank() == 0) work();
  } catch (const InputError& error) {
    failure = bad_input + std::string(error.what());
  } catch (const std::exception& error) {
    failure = other + std::string(error.what());
  }
  broadcast(communicator, failure);
  if (failure.empty()) return;
  if (failure[0] == bad_input) throw InputError(failure.substr(1));
  throw SharedError(failure.substr(1));
}

void broadcast(Communicator& communicator, std::string& text) {
  const auto view = std::as_bytes(std::span(text));
  std::vector<std::byte> bytes(view.begin(), view.end());
  communicator.broadcast(bytes);
  text.assign(reinterpret_cast<const char*>(bytes.data()), bytes.size());
}

void broadcast(Communicator& communicator, double& number) {
  if (communicator.rank() != 0) number = 0;
  communicator.sum(&number, 1);
}

}  // namespace fluctus

#include "base/files/child_process.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <span>

#include "fluctus/error.hpp"

namespace fluctus {
namespace {

constexpr std::byte answered{1};
constexpr std::byte failed{2};

/// The outcome goes through the pipe, as the last byte, since a host program may reap children itself.
[[noreturn]] void serve(int channel, const std::function<std::vector<std::byte>()>& work) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  const int nowhere = open("/dev/null", O_WRONLY);
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) dup2(nowhere, stream);
  std::vector<std::byte> bytes;
  try {
    bytes = work();
    bytes.push_back(answered);
  } catch (const std::exception& error) {
    const auto text = std::as_bytes(std::span(error.what(), std::strlen(error.what())));
    bytes.assign(text.begin(), text.end());
    bytes.push_back(failed);
  }
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t count = write(channel, &bytes[done], bytes.size() - done);
    if (count < 0 && errno != EINTR) _exit(1);
    done += count > 0 ? count : 0;
  }
  _exit(0);
}

}  // namespace

std::vector<std::byte> ask_child_process(const std::string& who, const std::function<std::vector<std::byte>()>& work) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw Error(std::strerror(errno));
  const pid_t child = fork();
  if (child == 0) serve(ends[1], work);
  const int cause = errno;
  close(ends[1]);
  std::vector<std::byte> bytes;
  std::vector<std::byte> piece(1 << 16);
  for (ssize_t count = 1; count > 0 || (count < 0 && errno == EINTR);) {
    count = read(ends[0], piece.data(), piece.size());
    bytes.insert(bytes.end(), piece.begin(), piece.begin() + std::max<ssize_t>(count, 0));
  }
  close(ends[0]);
  if (child < 0) throw Error(std::string("cannot start a process: ") + std::strerror(cause));
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (status != 0 || bytes.empty()) throw Error(who + " ended abruptly");
  const std::byte outcome = bytes.back();
  bytes.pop_back();
  if (outcome == failed) throw Error(std::string(reinterpret_cast<const char*>(bytes.data()), bytes.size()));
  return bytes;
}

void run_in_child_process(const std::function<void()>& work) {
  ask_child_process("the writing process", [&] {
    work();
    return std::vector<std::byte>();
  });
}

}  // namespace fluctus

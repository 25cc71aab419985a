#include "io/child_process.hpp"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <string>

#include "fluctus/error.hpp"

namespace fluctus {
namespace {

/// The outcome goes through a pipe, since a host program may reap children itself.
constexpr std::string_view success = "done";

[[noreturn]] void work_and_report(const std::function<void()>& work, int pipe) {
  std::string outcome(success);
  try {
    work();
  } catch (const std::exception& error) {
    outcome = error.what();
  }
  _exit(write(pipe, outcome.data(), outcome.size()) < 0 ? 1 : 0);
}

}  // namespace

void run_in_child_process(const std::function<void()>& work) {
  std::array<int, 2> pipe{};
  if (pipe2(pipe.data(), O_CLOEXEC) != 0) throw Error(std::strerror(errno));
  const pid_t child = fork();
  if (child == 0) work_and_report(work, pipe[1]);
  std::string outcome = child < 0 ? std::strerror(errno) : "the writing process ended abruptly";
  close(pipe[1]);
  std::array<char, 1024> message{};
  const ssize_t length = TEMP_FAILURE_RETRY(read(pipe[0], message.data(), message.size()));
  if (length > 0) outcome.assign(message.data(), length);
  close(pipe[0]);
  if (child > 0) TEMP_FAILURE_RETRY(waitpid(child, nullptr, 0));
  if (outcome != success) throw Error(outcome);
}

}  // namespace fluctus

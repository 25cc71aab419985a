#include "mesh/generators/gmsh.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <system_error>
#include <vector>

#include "base/files/atomic_file.hpp"
#include "base/files/text_file.hpp"
#include "fluctus/error.hpp"
#include "mesh/formats/mesh_file.hpp"

namespace fluctus::meshgen {
namespace {

namespace fs = std::filesystem;

/// A folder that only this user can read, removed with this object.
class PrivateFolder {
 public:
  PrivateFolder() {
    std::error_code error;
    const fs::path parent = fs::temp_directory_path(error);
    path_ = ((error ? fs::path("/tmp") : fs::absolute(parent)) / "fluctus-XXXXXX").string();
    if (mkdtemp(path_.data()) == nullptr) {
      throw Error(fmt::format("cannot make the folder {}: {}", path_, std::generic_category().message(errno)));
    }
  }
  PrivateFolder(const PrivateFolder&) = delete;
  PrivateFolder& operator=(const PrivateFolder&) = delete;
  ~PrivateFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  std::string operator/(const std::string& name) const { return path_ + "/" + name; }

 private:
  std::string path_;
};

/// Ours, but Gmsh must neither read the user's saved options nor take itself for one of our MPI ranks.
std::vector<std::string> gmsh_environment(const PrivateFolder& folder) {
  std::vector<std::string> variables{"GMSH_HOME=" + folder / "", "OMPI_MCA_ess_singleton_isolated=1",
                                     "OMPI_MCA_pml=ob1", "OMPI_MCA_btl=self"};
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view variable = *entry;
    if (!variable.starts_with("OMPI_") && !variable.starts_with("PMI") && !variable.starts_with("GMSH_HOME=")) {
      variables.emplace_back(variable);
    }
  }
  return variables;
}

std::vector<char*> null_terminated(std::vector<std::string>& words) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

/// Runs a program with its output in `log`, and returns its wait status.
int run(std::vector<std::string> command, std::vector<std::string> environment, const std::string& log,
        const std::string& label) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, command[0].c_str(), &actions, nullptr, null_terminated(command).data(),
                                 null_terminated(environment).data());
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    throw Error(
        fmt::format("{}: this shape is meshed by the program gmsh, which cannot be started: {}\n"
                    "install it (apt install gmsh), or add its folder to PATH",
                    label, std::generic_category().message(error)));
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return status;
}

}  // namespace

Mesh run_gmsh(const std::string& script, const std::string& label) {
  const PrivateFolder folder;
  const std::string geometry = folder / "shape.geo";
  const std::string output = folder / "shape.msh";
  const std::string log = folder / "gmsh.log";
  write_file(geometry, script);
  const int status =
      run({"gmsh", geometry, "-2", "-v", "1", "-format", "msh41", "-o", output}, gmsh_environment(folder), log, label);
  if (status != 0 || !fs::exists(output)) {
    const std::string end = WIFSIGNALED(status) ? fmt::format("signal {}", WTERMSIG(status))
                                                : fmt::format("exit code {}", WEXITSTATUS(status));
    throw Error(fmt::format("{}: gmsh made no mesh, and ended with {}\n{}", label, end,
                            trim(decode_text(read_bytes(log, 1000)))));
  }
  std::vector<std::string> notes;  // they would speak of a file that the user never sees
  Mesh mesh = read_mesh(output, notes);
  mesh.source.reset();
  return mesh;
}

}  // namespace fluctus::meshgen

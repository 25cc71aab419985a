#pragma once

#include <mpi.h>

#include <cstdlib>
#include <cstring>
#include <utility>
#include <vector>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

// For plug-ins only.
namespace fluctus {

/// Starts MPI. Where all ranks share one machine, Open MPI is spared its search for network hardware, which takes
/// longer than a small solve. The user's own settings win, and the environment is left as it was.
inline void start_mpi() {
  const char* ranks = std::getenv("OMPI_COMM_WORLD_SIZE");
  const char* ranks_here = std::getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
  const bool alone = ranks == nullptr && std::getenv("PMIX_RANK") == nullptr;
  std::vector<std::pair<const char*, const char*>> settings;
  if (alone) {
    settings = {{"OMPI_MCA_pml", "ob1"}, {"OMPI_MCA_btl", "self"}, {"OMPI_MCA_ess_singleton_isolated", "1"}};
  } else if (ranks != nullptr && ranks_here != nullptr && std::strcmp(ranks, ranks_here) == 0) {
    settings = {{"OMPI_MCA_pml", "ob1"}, {"OMPI_MCA_btl", "self,vader"}};
  }
  std::vector<const char*> added;
  for (const auto& [name, value] : settings) {
    if (std::getenv(name) == nullptr) added.push_back(name);
    setenv(name, value, 0);
  }
#ifdef __SANITIZE_ADDRESS__
  const __lsan::ScopedDisabler open_mpi_never_frees_its_start;
#endif
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  for (const char* name : added) unsetenv(name);
}

}  // namespace fluctus

#include <dlfcn.h>
#include <link.h>

#include <cstdlib>
#include <filesystem>

#include "backends/linear.hpp"
#include "backends/mesher.hpp"
#include "backends/world.hpp"

namespace fluctus {
namespace {

/// Of the program or shared library that holds this code.
std::filesystem::path own_folder() {
  Dl_info info{};
  link_map* binary = nullptr;
  dladdr1(reinterpret_cast<void*>(&own_folder), &info, reinterpret_cast<void**>(&binary), RTLD_DL_LINKMAP);
  const bool is_library = binary != nullptr && *binary->l_name != 0;
  std::error_code ignored;
  if (is_library) return std::filesystem::canonical(binary->l_name, ignored).parent_path();
  // The link is not followed, since a rebuild or an upgrade may have replaced the program during a long run.
  return std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
}

/// A plug-in stays loaded, since Trilinos and MPI leave handlers to be run at exit.
template <class Function>
Function* find(const std::string& plugin, const char* name) {
  const std::filesystem::path home = own_folder();
  // Beside the library, from an installed program, and from a program in the build tree.
  for (const char* libraries : {".", FLUCTUS_LIBRARIES_FROM_PROGRAMS, "../lib"}) {
    const std::filesystem::path path = home / libraries / "fluctus" / plugin;
    if (std::error_code ignored; !is_regular_file(path, ignored)) continue;
    void* handle = dlopen(path.c_str(), RTLD_LAZY | RTLD_LOCAL);
    void* function = handle != nullptr ? dlsym(handle, name) : nullptr;
    if (function == nullptr) throw LinearFailure("cannot load the plug-in " + plugin + ": " + dlerror());
    return reinterpret_cast<Function*>(function);
  }
  throw LinearFailure("the plug-in lib/fluctus/" + plugin + " is missing from the installation at " + home.string());
}

}  // namespace

std::unique_ptr<KrylovSolver> make_gmres(const VectorLayout& layout, const std::vector<ExpertParameter>& parameters) {
  return std::unique_ptr<KrylovSolver>(find<decltype(fluctus_gmres)>("gmres.so", "fluctus_gmres")(layout, parameters));
}

std::unique_ptr<AlgebraicPreconditioner> make_ilu(const VectorLayout& layout, BlockRows rows) {
  auto* make = find<decltype(fluctus_ilu)>("algebraic.so", "fluctus_ilu");
  return std::unique_ptr<AlgebraicPreconditioner>(make(layout, std::move(rows)));
}

std::unique_ptr<AlgebraicPreconditioner> make_muelu(const VectorLayout& layout, BlockRows rows,
                                                    const std::vector<ExpertParameter>& parameters) {
  auto* make = find<decltype(fluctus_muelu)>("algebraic.so", "fluctus_muelu");
  return std::unique_ptr<AlgebraicPreconditioner>(make(layout, std::move(rows), parameters));
}

Mesher& mesher() {
  try {
    return *find<decltype(fluctus_mesher)>("gmsh.so", "fluctus_mesher")();
  } catch (const LinearFailure& failure) {
    throw MissingPlugin(failure.what());
  }
}

std::unique_ptr<Communicator> world() {
  // mpirun sets the first, and batch systems that start Open MPI's ranks themselves set the second.
  if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr && std::getenv("PMIX_RANK") == nullptr) {
    return std::make_unique<Communicator>();
  }
  return std::unique_ptr<Communicator>(find<decltype(fluctus_world)>("mpi.so", "fluctus_world")());
}

}  // namespace fluctus

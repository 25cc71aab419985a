#include "studies/setup/memory.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <fstream>

#include "base/parallel/collective.hpp"

namespace fluctus {
namespace {

constexpr double gigabyte = 1e9;
/// Measured with `tools/benchmark memory`, for the default scheme; by CellType. Pyramids and wedges are interpolated.
constexpr std::array<double, cell_type_count> bytes_per_cell{850, 1500, 690, 1000, 1500, 2600};
constexpr double viscous_factor = 1.8;
constexpr double newton_factor = 1.9;
constexpr double trilinos_factor = 4;
/// So that a run is refused only if it surely does not fit.
constexpr double doubt = 0.85;

/// The number after `key` in a file of words, or with no key its first word.
std::optional<double> number_in(const std::string& path, std::string_view key = {}) {
  std::ifstream file(path);
  for (std::string word; !key.empty() && file >> word && word != key;) {
  }
  double number = 0;
  return file >> number ? std::optional(number) : std::nullopt;
}

/// What the machine has free, within the limits of the control groups that batch systems and containers set.
double free_bytes() {
  double bytes = 1024 * (number_in("/proc/meminfo", "MemAvailable:").value_or(HUGE_VAL) +
                         number_in("/proc/self/status", "RssAnon:").value_or(0));
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool is_unified = line.starts_with("0::");
    if (!is_unified && line.find(":memory:") == std::string::npos) continue;
    for (std::filesystem::path group = line.substr(line.find(':', line.find(':') + 1) + 1);;
         group = group.parent_path()) {
      const std::string limit = is_unified ? "/sys/fs/cgroup" + group.string() + "/memory.max"
                                           : "/sys/fs/cgroup/memory" + group.string() + "/memory.limit_in_bytes";
      bytes = std::min(bytes, number_in(limit).value_or(HUGE_VAL));
      if (!group.has_relative_path()) break;
    }
  }
  return bytes;
}

void refuse_unless_it_fits(double needed, const std::string& what, const Method& method,
                           const Communicator& communicator) {
  double room = free_bytes();
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
    room = std::min(room, static_cast<double>(limit.rlim_cur) * communicator.ranks_here());
  if (method.memory) room = *method.memory * gigabyte;
  needed *= 1.0 * communicator.ranks_here() / communicator.size();
  if (doubt * needed <= room) return;
  throw InputError(
      fmt::format("{} need about {:.3g} GB of memory{}, but {} {:.3g} GB\nuse a smaller mesh, or more machines under "
                  "mpirun; or set solver.memory higher to try all the same",
                  what, needed / gigabyte, communicator.size() > communicator.ranks_here() ? " on each machine" : "",
                  method.memory ? "solver.memory allows" : "there is room for", room / gigabyte));
}

}  // namespace

double bytes_needed(const MeshSize& size, const Flow& flow, const Method& method) {
  double bytes = 0;
  for (int type = 0; type < cell_type_count; ++type)
    bytes += bytes_per_cell[type] * static_cast<double>(size.cells[type]);
  if (flow.equations != Flow().equations || method.end_time || method.multigrid.smoother == SmootherKind::explicit_ ||
      method.scheme.name != SchemeOptions().name)
    bytes *= 0.5;  // the least of the others
  if (method.solver == SolverMethod::newton)
    bytes *= method.newton.preconditioner == Preconditioner::multigrid ? newton_factor : trilinos_factor;
  return bytes * (flow.reynolds ? viscous_factor : 1);
}

void check_memory(const MeshSize& size, const std::string& label, const Flow& flow, const Method& method,
                  Communicator& communicator) {
  std::array<double, 2> whole{};
  if (communicator.rank() == 0) whole = {bytes_needed(size, flow, method), static_cast<double>(size.nodes)};
  communicator.max(whole.data(), whole.size());
  share_input_error(communicator, [&] {
    refuse_unless_it_fits(whole[0], fmt::format("{}: its {:.0f} nodes", label.empty() ? "the mesh" : label, whole[1]),
                          method, communicator);
  });
}

void check_memory_for_shape(const Settings& settings, const Communicator& communicator) {
  constexpr double fewest_share = 0.2;  // of the cells that the size names, where rings of triangles thin out
  const std::vector<int>& size = settings.mesh.size;
  if (!settings.mesh_file.empty() || size.size() < 2) return;
  double cells = 1;
  for (const int count : size) cells *= count;
  MeshSize one;
  one.cells[static_cast<std::size_t>(size.size() == 2 ? CellType::quad : CellType::hex)] = 1;
  const double needed = cells * bytes_needed(one, settings.flow, settings.method);
  if (fewest_share * needed > free_bytes() && cells < 1e9)
    refuse_unless_it_fits(needed, fmt::format("mesh.size: its {:.0f} cells", cells), settings.method, communicator);
}

}  // namespace fluctus

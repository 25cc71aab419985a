#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "fluctus/mesh.hpp"
#include "fluctus/result.hpp"

namespace fluctus {

/// The layout of the solution files that this release writes, and the newest that it reads.
inline constexpr int solution_format_version = 1;

struct GlobalValue {
  std::string name;
  double value = 0;
};

/// One time step of a solution file. All the steps of a file have the same fields and globals, in the same order.
struct Snapshot {
  double time = 0;
  std::vector<Field> fields;
  std::vector<GlobalValue> globals;  ///< the writer adds `format_version`

  [[nodiscard]] std::optional<double> global(std::string_view name) const;
  /// Null if there is none of that name.
  [[nodiscard]] const Field* field(std::string_view name) const;
};

struct Solution {
  Mesh mesh;
  Snapshot last;  ///< has no fields if the file holds only a mesh
};

/// Writes Exodus, atomically; or VTU, with the last step alone, if the extension is .vtu. A mesh that was read from
/// Exodus keeps its numbering, blocks, connectivity, sets, ids and names.
void write_solution(const std::filesystem::path& path, const Mesh& mesh, std::span<const Snapshot> steps);

/// Reads any mesh file and, if it is Exodus, its last time step. Throws InputError for a newer `format_version`.
Solution read_solution(const std::filesystem::path& path, std::vector<std::string>& notes);

/// The same for a solve to start from. Throws InputError unless it holds a solution of this dimension.
Solution read_start_solution(const std::filesystem::path& path, int dimension);

}  // namespace fluctus

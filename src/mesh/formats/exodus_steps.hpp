#pragma once

#include <functional>
#include <span>

#include "mesh/formats/exodus_extras.hpp"

namespace fluctus {

/// Gives a field of a step piece by piece, by calls of put(first node, values).
using PutValues = std::function<void(std::int64_t, const std::vector<double>&)>;
using FieldPieces = std::function<void(std::size_t step, std::size_t field, const PutValues& put)>;

/// The time steps of an Exodus file being written, with its nodal and global variables.
class ExodusSteps {
 public:
  /// Of a solution: at each of its steps, what the mesh's file held stays as it was at its last.
  ExodusSteps(std::span<const Snapshot> steps, const ExodusExtras* extras);
  /// Of a copy: all that the mesh's file held, at every step; or at the last alone, if Fluctus wrote it.
  explicit ExodusSteps(const ExodusExtras& extras);

  /// Those of the solution, and then those that are carried over.
  [[nodiscard]] std::vector<std::string> names(ex_entity_type type) const;

  /// Whether any step takes values from the mesh's file.
  [[nodiscard]] bool carries() const { return !source_steps_.empty() && source_steps_[0] > 0; }

  void define(int file) const;
  /// Without `pieces`, the steps hold their fields whole.
  void write(int file, const Mesh& mesh, const ExodusLayout& layout, const FieldPieces& pieces) const;

 private:
  struct Variables {
    std::vector<std::string> own;
    std::vector<std::string> carried;
    std::vector<int> carried_numbers;  ///< in the mesh's file
  };

  void carry(ex_entity_type type, Variables& variables, bool everything) const;
  void write_globals(int file, int number, const Snapshot* step, int source_step) const;

  std::span<const Snapshot> steps_;
  const ExodusExtras* extras_;
  std::vector<int> source_steps_;  ///< for each step, that of the mesh's file, or 0
  Variables nodal_;
  Variables global_;
};

/// Writes a solution on the mesh of another file, with neither in memory whole. Of `skin` only the dimension counts.
void write_exodus_in_pieces(const std::filesystem::path& path, const Mesh& skin, const ExodusLayout& header,
                            ExodusExtras& source, std::span<const Snapshot> steps, const FieldPieces& pieces);

}  // namespace fluctus

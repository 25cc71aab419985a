#pragma once

#include "mesh/formats/solution_file.hpp"
#include "mesh/slice.hpp"

namespace fluctus {

struct ExodusLayout;
class ExodusExtras;

/// An Exodus file of which each rank reads a slice. All calls are collective, and throw InputError on every rank.
class SlicedFile {
 public:
  /// `label` is what messages call it.
  SlicedFile(const std::filesystem::path& path, const std::string& label, Communicator& communicator);
  ~SlicedFile();

  /// Why the file cannot be read in slices, as in "its cells are of higher order"; then nothing else holds.
  [[nodiscard]] const std::string& obstacle() const { return obstacle_; }

  MeshSlice slice;
  // On rank 0.
  Mesh skin;
  std::vector<Face> unassigned_faces;  ///< of the skin
  std::vector<std::string> notes;

  /// The last step of a solution file at the slice's nodes, interpolated if it has another mesh.
  struct Start {
    Snapshot state;
    std::size_t interpolated_from = 0;  ///< so many nodes
  };
  [[nodiscard]] Start read_start(const std::filesystem::path& path, const Mesh& typed_skin) const;

  /// Each rank gives the fields of its slice, and rank 0 writes them as they come. It alone needs the path, and it
  /// alone throws Error.
  void write_solution(const std::filesystem::path& path, std::span<const Snapshot> steps) const;

 private:
  Communicator& communicator_;
  std::string obstacle_;
  std::unique_ptr<ExodusLayout> header_;
  std::unique_ptr<ExodusExtras> source_;  ///< on rank 0; it stays open, in case a result takes the file's name
};

}  // namespace fluctus

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "fluctus/mesh.hpp"
#include "mesh/formats/formats.hpp"
#include "mesh/prepare.hpp"
#include "mesh/source.hpp"

namespace fluctus {

struct ExodusBlock {
  std::int64_t id = 0;
  std::string name;
  std::string type;
  std::int64_t elements = 0;
  std::int64_t nodes_per_element = 0;
  std::vector<Index> nodes;  ///< counted from 1
};

struct ExodusSet {
  std::int64_t id = 0;
  std::string name;
  std::vector<Index> entries;  ///< nodes or elements, counted from 1
  std::vector<Index> sides;
  int boundary_type = 0;  ///< the place in `exodus_boundary_types`
  std::int64_t size = 0;  ///< in a header
};

/// Exodus has no boundary types. Fluctus stores them as this property of side sets, and so the order is fixed.
inline constexpr const char* boundary_type_property = "FLUCTUS_BOUNDARY_TYPE";
inline constexpr std::array<std::string_view, 9> exodus_boundary_types{
    "", "wall", "symmetry", "farfield", "inlet", "outlet", "periodic", no_boundary_type, "slip_wall"};

/// The file that a layout was read from, as it then was.
struct ExodusOrigin {
  std::filesystem::path path;
  std::uintmax_t size = 0;
  std::filesystem::file_time_type written;

  bool operator==(const ExodusOrigin&) const = default;
};

ExodusOrigin origin_of(const std::filesystem::path& path);

/// A mesh as an Exodus file has it, but for the coordinates.
struct ExodusLayout {
  std::string title;
  int coordinates = 0;
  std::vector<std::string> coordinate_names;  ///< may be empty
  double flat_z = 0;                          ///< of a 2D mesh with three coordinates
  std::vector<ExodusBlock> blocks;
  std::vector<ExodusSet> side_sets;
  std::vector<ExodusSet> node_sets;
  std::vector<std::int64_t> node_ids;  ///< empty for 1, 2, 3...
  std::vector<std::int64_t> element_ids;
  ExodusOrigin origin;
  bool has_element_variables = false;
  /// Set in a header: a layout whose lists of nodes, elements and ids stay in the file.
  std::optional<std::int64_t> header_nodes;
  /// If the layout has only some of the file's elements, their numbers there.
  std::vector<std::int64_t> element_numbers;

  /// Of the Mesh made from this layout: they tell whether a program has since changed it.
  std::size_t boundary_count = 0;
  std::uint64_t fingerprint = 0;
};

/// What a block's type name and node count mean.
struct ElementKind {
  int dimension = 0;
  std::optional<CellType> type;  ///< none for points and bars
  int corners = 0;
  bool shell = false;
};

/// Nothing for a type that Fluctus does not know.
std::optional<ElementKind> kind_of(const ExodusBlock& block);

/// Gives a mesh that has only its points and label the cells and boundaries of a layout, and prepares it.
void fill_mesh(Mesh& mesh, ExodusLayout layout, Notes& notes, const CellRepairs* of_whole = nullptr);

ExodusLayout read_exodus_header(const std::filesystem::path& path);
/// The last step at a run of nodes from `first` on; nothing unless the file has `nodes` nodes, and these are among
/// them.
std::optional<Snapshot> read_exodus_step(const std::filesystem::path& path, std::int64_t nodes, std::int64_t first,
                                         const std::vector<Point>& points, int dimension);

/// The layout that the mesh was read with, unless its cells or boundaries have changed since; else null.
const ExodusLayout* kept_layout(const Mesh& mesh);
ExodusLayout make_layout(const Mesh& mesh);

/// Writes the file that a mesh was read from again, with its own variables. `layout` is the mesh's kept one.
void copy_exodus(const std::filesystem::path& path, const Mesh& mesh, const ExodusLayout& layout);

/// The blocks' names, with a suffix where a block of cells has the name of another block or of a set: ParaView's
/// default reader refuses such a file.
std::vector<std::string> distinct_block_names(const ExodusLayout& layout, int dimension);

/// Hashes the cells and the first boundaries.
std::uint64_t fingerprint_of(const Mesh& mesh, std::size_t boundary_count);

}  // namespace fluctus

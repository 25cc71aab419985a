#include "mesh/formats/neutral_map.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/files/text_file.hpp"
#include "fluctus/error.hpp"

namespace fluctus {
namespace {

/// One of our boundary types, "connection", "overset", "unnamed", or "" for a word that is not known.
/// The format leaves the words to each solver; these cover FUN3D's names and numbers, and those of NASA's grid tools.
std::string_view meaning_of(const std::string& type) {
  // clang-format off
  static const std::vector<std::pair<std::string_view, std::vector<std::string_view>>> starts{
      {"connection", {"onetoone", "1to1"}},
      {"overset", {"patched", "overset"}},
      {"unnamed", {"unprocessed"}},
      {"periodic", {"periodic", "6100"}},
      {"symmetry", {"sym", "axis", "pole", "collapsed", "666", "602"}},
      {"farfield", {"far", "freestream", "riemann", "5000", "5025", "5050"}},
      {"inlet", {"inflow", "inlet", "subsonicinflow", "supersonicinflow", "fixedinflow", "massfluxin", "7011", "7100"}},
      {"outlet", {"outflow", "outlet", "exit", "subsonicoutflow", "supersonicoutflow", "fixedoutflow", "massfluxout",
                  "backpressure", "extrapolate", "5026", "5051", "7012"}},
      {"slip_wall", {"inviscid", "tangency", "slip", "3000"}},
      {"wall", {"wall", "viscous", "solid", "noslip", "4000"}}};
  // clang-format on
  std::string word = lower_case(type);
  std::erase_if(word, [](char c) { return c == '_' || c == '-' || c == ' '; });
  for (const auto& [meaning, list] : starts) {
    if (std::any_of(list.begin(), list.end(), [&](std::string_view start) { return word.starts_with(start); })) {
      return meaning;
    }
  }
  return "";
}

GridIndex without_axis(const GridIndex& index, int axis, Index last) {
  return {index[axis == 0 ? 1 : 0], index[axis == 2 ? 1 : 2], last};
}

/// The map's index along the span, or -1 in 3D. A 2D grid often comes with the map of its 3D extrusion.
int span_axis_of(const MapBlock& listed, const PlacedBlock& placed, std::size_t number) {
  if (listed.size == placed.size_in_file) return placed.span_axis;
  int span = -1;
  for (int axis = 0; axis < 3 && placed.span_axis >= 0; ++axis) {
    if (without_axis(listed.size, axis, 1) != placed.block.size) continue;
    if (span < 0 || listed.size[axis] < listed.size[span]) span = axis;
  }
  if (span >= 0) return span;
  const auto text = [](const GridIndex& size) { return fmt::format("{}x{}x{}", size[0], size[1], size[2]); };
  throw InputError(fmt::format("{}: block {} has {} points here, but {} in the grid\ngive the map of this grid",
                               listed.place, number, text(listed.size), text(placed.size_in_file)));
}

class MapApplier {
 public:
  MapApplier(const NeutralMap& map, const std::vector<PlacedBlock>& blocks, BlockGrid& grid, Notes& notes)
      : blocks_(blocks), grid_(grid), notes_(notes) {
    if (map.blocks.size() != blocks.size()) {
      throw InputError(fmt::format("{}: this map is for {} blocks, but the grid has {}\ngive the map of this grid",
                                   map.label, map.blocks.size(), blocks.size()));
    }
    for (std::size_t b = 0; b < blocks.size(); ++b) span_axes_.push_back(span_axis_of(map.blocks[b], blocks[b], b + 1));
  }

  void add(const MapEntry& entry) {
    const std::string_view meaning = meaning_of(entry.type);
    const auto fail = [&](std::string_view cause) { throw InputError(fmt::format("{}: {}", entry.place, cause)); };
    if (meaning == "overset") fail("patched and overset grids are not supported\nblocks must meet point to point");
    if (meaning == "connection" && entry.patches.size() < 2) fail("a connection needs a second block, face and range");
    const MapPatch& first = entry.patches.front();
    if (meaning == "unnamed" || first.axis == span_axes_[first.block]) return;
    if (meaning == "connection") {
      add_connection(entry);
    } else if (meaning == "periodic") {
      for (const MapPatch& patch : entry.patches) add_boundary(periodic_name(patch), meaning, patch);
    } else {
      if (entry.patches.size() > 1) fail(fmt::format("{} takes one patch, and this line has two", excerpt(entry.type)));
      add_boundary(entry.type, meaning, first);
    }
  }

 private:
  [[nodiscard]] std::vector<Face> faces_of(const MapPatch& patch) const {
    const GridBlock& block = blocks_[patch.block].block;
    const int span = span_axes_[patch.block];
    if (span < 0) return block.faces(patch.low, patch.high);
    return block.faces(without_axis(patch.low, span, 0), without_axis(patch.high, span, 0));
  }

  /// The two sides of a periodic pair must be sets of their own, and may both lie on one side of a C-grid.
  [[nodiscard]] std::string periodic_name(const MapPatch& patch) const {
    const std::string side = fmt::format("periodic_block{}_{}{}", patch.block + 1, "ijk"[patch.axis],
                                         patch.low[patch.axis] == 0 ? "min" : "max");
    std::string name = side;
    for (int number = 2; grid_.types.contains(name); ++number) name = fmt::format("{}_{}", side, number);
    return name;
  }

  void add_connection(const MapEntry& entry) {
    Connection connection{entry.place, {}, {}};
    for (int side = 0; side < 2; ++side) {
      connection.names[side] = periodic_name(entry.patches[side]);
      connection.sides[side] = faces_of(entry.patches[side]);
    }
    if (connection.sides[0].size() != connection.sides[1].size()) {
      throw InputError(fmt::format("{}: the two sides of this connection have {} and {} faces", entry.place,
                                   connection.sides[0].size(), connection.sides[1].size()));
    }
    grid_.connections.push_back(std::move(connection));
  }

  void add_boundary(const std::string& name, std::string_view type, const MapPatch& patch) {
    if (type.empty()) {
      note_once(notes_, fmt::format("the map's type {} is not known; it serves as the boundary's name", excerpt(name)));
    } else {
      grid_.types[name] = type;
    }
    grid_.mesh.boundaries.push_back({name, faces_of(patch)});
  }

  const std::vector<PlacedBlock>& blocks_;
  BlockGrid& grid_;
  Notes& notes_;
  std::vector<int> span_axes_;
};

}  // namespace

void apply_neutral_map(const NeutralMap& map, const std::vector<PlacedBlock>& blocks, BlockGrid& grid, Notes& notes) {
  MapApplier applier(map, blocks, grid, notes);
  notes.push_back("the boundaries come from " + map.label);
  for (const MapEntry& entry : map.entries) applier.add(entry);
}

}  // namespace fluctus

#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "mesh/formats/formats.hpp"

namespace fluctus {

struct GmshElementType {
  int dimension = 0;
  CellType cell = CellType::tri;  ///< in 2D and 3D
  int corners = 0;
  int nodes = 0;
};

std::optional<GmshElementType> gmsh_element_type(std::int64_t code);

/// Elements of one type in one physical group or, if they are in none, in one geometrical entity.
struct GmshGroup {
  int dimension = 0;
  bool ungrouped = false;
  std::int64_t tag = 0;
  CellType cell = CellType::tri;

  auto operator<=>(const GmshGroup&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

struct GmshElements {
  std::vector<Index> corners;
  std::vector<std::int64_t> tags;
};

/// What tells a whole partitioned mesh from one of the pieces that Gmsh saves with -part_split.
struct GmshPartitions {
  std::int64_t count = 0;                         ///< 0 if the file does not say, as in format 2
  std::set<std::int64_t> mentioned;               ///< by any entity or element
  std::array<std::set<std::int64_t>, 4> present;  ///< those that own elements, by the elements' dimension
};

/// What a Gmsh file holds, in any version.
struct GmshContent {
  std::vector<Point> points;
  std::vector<std::int64_t> node_tags;
  std::map<std::pair<std::int64_t, std::int64_t>, std::string> names;  ///< by dimension and physical tag
  std::map<GmshGroup, GmshElements> groups;
  GmshPartitions partitions;
  bool higher_order = false;
};

Mesh make_mesh(GmshContent content, const std::string& label, Notes& notes);

}  // namespace fluctus

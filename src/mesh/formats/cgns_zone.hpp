#pragma once

#include <map>

#include "mesh/formats/block_grid.hpp"
#include "mesh/formats/cgns_tree.hpp"

namespace fluctus {

struct CgnsZone {
  CgnsNode node;
  bool structured = false;
  GridBlock block{};  ///< an unstructured zone has all its nodes along i
  /// Those of an unstructured zone's elements that are faces, by their numbers.
  std::map<std::int64_t, Face> faces{};
  bool higher_order = false;
};

struct CgnsDialect {
  int coordinates = 0;
  double version = 0;
};

/// Adds a zone's points and cells to the grid, and the faces of its sections.
CgnsZone read_zone(const CgnsNode& node, const CgnsDialect& dialect, BlockGrid& grid);

/// The part of read_zone that is for one section of an unstructured zone.
void read_section(const CgnsNode& section, const CgnsDialect& dialect, CgnsZone& zone, BlockGrid& grid);

}  // namespace fluctus

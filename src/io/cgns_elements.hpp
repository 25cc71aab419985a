#pragma once

#include <cgnslib.h>

#include <map>
#include <string>
#include <vector>

#include "io/block_grid.hpp"

// The elements of an unstructured CGNS zone.
namespace fluctus {

struct CgnsSection {
  std::string name;
  ElementType_t type = ElementTypeNull;
  cgsize_t first = 0;  ///< the number of its first element
  std::vector<cgsize_t> data;
};

struct CgnsFaces {
  std::map<std::int64_t, Face> by_element;

  /// Those that are faces among the elements of a list, or of a range given by its two ends.
  [[nodiscard]] std::vector<Face> select(const std::vector<cgsize_t>& elements, bool is_range) const;
};

/// Adds a section's cells to the grid as blocks, and its faces as a fallback. True if any is of higher order.
bool add_section(const CgnsSection& section, const GridBlock& zone, BlockGrid& grid, CgnsFaces& faces);

}  // namespace fluctus

#pragma once

#include "mesh/formats/exodus_layout.hpp"
#include "mesh/formats/sliced_file.hpp"

namespace fluctus {

/// All the elements of a file that touch a marked node, and its sets. Every face of the boundary has such a node.
/// Numbers are the file's, counted from 0.
struct Crust {
  struct Node {
    Point point;
    std::int64_t id;
    bool is_marked;
  };
  using Lists = std::vector<std::vector<std::int64_t>>;

  std::vector<std::int64_t> elements;  ///< ascending
  Lists block_nodes;
  Numbering numbering;
  std::vector<Node> nodes;
  Lists set_elements;
  Lists set_sides;
  Lists set_nodes;
};

/// Sets the file's skin, its nodes' numbers and the notes, as reading the whole mesh would. Throws InputError.
void find_skin(const ExodusLayout& header, const Crust& crust, const CellRepairs& repairs, SlicedFile& file);

}  // namespace fluctus

#include "mesh/slice.hpp"

#include <limits>
#include <utility>

#include "fluctus/error.hpp"

namespace fluctus {
namespace {

constexpr std::size_t remembered = 1 << 16;

}  // namespace

MeshSize size_of(const Mesh& mesh) {
  MeshSize size{mesh.dimension, std::ssize(mesh.points)};
  for (const Block& block : mesh.blocks) size.cells[static_cast<std::size_t>(block.type)] += cell_count(block);
  return size;
}

bool has_only_simplices(const MeshSize& size) {
  const CellType simplex = size.dimension == 2 ? CellType::tri : CellType::tet;
  return size.cells[static_cast<std::size_t>(simplex)] ==
         std::accumulate(size.cells.begin(), size.cells.end(), std::int64_t{0});
}

Numbering::Numbering(std::span<const std::vector<std::int64_t>> lists) {
  std::vector<std::int64_t> seen(remembered, -1);
  for (const std::vector<std::int64_t>& list : lists) {
    for (const std::int64_t number : list) {
      if (std::exchange(seen[number % remembered], number) != number) numbers_.push_back(number);
    }
  }
  std::sort(numbers_.begin(), numbers_.end());
  numbers_.erase(std::unique(numbers_.begin(), numbers_.end()), numbers_.end());
  numbers_.shrink_to_fit();
  if (numbers_.size() > std::numeric_limits<Index>::max())
    throw Error("one rank has too many nodes to number\nstart more ranks");
  if (!numbers_.empty()) recent_.resize(remembered);
}

Index Numbering::operator()(std::int64_t number) const {
  if (numbers_.empty()) return -1;
  Index& recent = recent_[number % remembered];
  if (numbers_[recent] == number) return recent;
  const auto place = std::lower_bound(numbers_.begin(), numbers_.end(), number);
  if (place == numbers_.end() || *place != number) return -1;
  return recent = static_cast<Index>(place - numbers_.begin());
}

Block block_of(CellType type, const std::vector<std::int64_t>& cells, const Numbering& numbering) {
  Block block{type, {}};
  block.nodes.reserve(cells.size());
  for (const std::int64_t number : cells) block.nodes.push_back(numbering(number));
  return block;
}

Mesh mesh_of_nodes(const Numbering& numbering, const MeshSlice& slice, Communicator& communicator) {
  Mesh mesh;
  mesh.dimension = slice.whole.dimension;
  mesh.points =
      look_up(communicator, slice.nodes, numbering.numbers(), [&](std::size_t place) { return slice.points[place]; });
  return mesh;
}

Mesh mesh_of(const CellLists& cells, const Numbering& numbering, const MeshSlice& slice, Communicator& communicator) {
  Mesh mesh = mesh_of_nodes(numbering, slice, communicator);
  for (int type = 0; type < cell_type_count; ++type) {
    if (!cells[type].empty()) mesh.blocks.push_back(block_of(static_cast<CellType>(type), cells[type], numbering));
  }
  return mesh;
}

CellLists lists_of(const Mesh& mesh, const Numbering& numbering) {
  CellLists cells;
  for (const Block& block : mesh.blocks) {
    std::vector<std::int64_t>& list = cells[static_cast<std::size_t>(block.type)];
    list.reserve(list.size() + block.nodes.size());
    for (const Index node : block.nodes) list.push_back(numbering.numbers()[node]);
  }
  return cells;
}

}  // namespace fluctus

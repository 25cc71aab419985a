#include "mesh/formats/block_grid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "base/files/text_file.hpp"
#include "mesh/external_flow.hpp"
#include "mesh/join.hpp"
#include "mesh/prepare.hpp"

namespace fluctus {
namespace {

void add_keys(const std::vector<Face>& faces, std::set<FaceKey>& keys) {
  for (const Face& face : faces) keys.insert(key_of(face));
}

void remove_faces(std::vector<Face>& faces, const std::set<FaceKey>& keys) {
  std::erase_if(faces, [&](const Face& face) { return keys.contains(key_of(face)); });
}

/// The corners of cells that lie on no exterior side.
std::vector<bool> inner_nodes(const Mesh& mesh) {
  std::vector<bool> inner = used_nodes(mesh);
  for (const CellSide& side : exterior_sides(mesh)) {
    for (int k = 0; k < side.face.size(); ++k) inner[side.face.nodes[k]] = false;
  }
  return inner;
}

std::set<std::string> labels_with_faces(const Mesh& mesh) {
  std::set<std::string> labels;
  for (const Boundary& boundary : mesh.boundaries) {
    if (!boundary.faces.empty()) labels.insert(label_of(boundary));
  }
  return labels;
}

}  // namespace

std::vector<Face> GridBlock::faces(const GridIndex& low, const GridIndex& high) const {
  std::vector<int> axes;
  for (int d = 0; d < 3; ++d) {
    if (high[d] > low[d]) axes.push_back(d);
  }
  std::vector<Face> result;
  if (axes.size() != (size[2] == 1 ? 1 : 2)) return result;
  const GridIndex stride{1, size[0], size[0] * size[1]};
  const Index along = stride[axes.front()];
  const Index across = stride[axes.back()];
  const Index rows = axes.size() == 1 ? 1 : high[axes[1]] - low[axes[1]];
  for (Index row = 0; row < rows; ++row) {
    for (Index column = 0; column < high[axes[0]] - low[axes[0]]; ++column) {
      const Index first = node(low) + row * across + column * along;
      result.push_back(axes.size() == 1 ? Face{{first, first + along, -1, -1}}
                                        : Face{{first, first + along, first + along + across, first + across}});
    }
  }
  return result;
}

void BlockGrid::add_cells(const GridBlock& block, const std::string& name, std::string_view letters) {
  const GridIndex last{block.size[0] - 1, block.size[1] - 1, block.size[2] - 1};
  Block cells{mesh.dimension == 2 ? CellType::quad : CellType::hex, {}, std::ssize(mesh.blocks) + 1, name};
  const Index layers = std::max(last[2], 1);
  cells.nodes.reserve(static_cast<std::size_t>(last[0]) * last[1] * layers * shape_of(cells.type).nodes);
  for (Index k = 0; k < layers; ++k) {
    for (Index j = 0; j < last[1]; ++j) {
      for (Index i = 0; i < last[0]; ++i) {
        for (Index top = 0; top < mesh.dimension - 1; ++top) {
          const Index first = block.node({i, j, k + top});
          cells.nodes.insert(cells.nodes.end(), {first, first + 1, first + 1 + block.size[0], first + block.size[0]});
        }
      }
    }
  }
  mesh.blocks.push_back(std::move(cells));
  for (int side = 0; side < 2 * mesh.dimension; ++side) {
    const int axis = side / 2;
    GridIndex low{};
    GridIndex high = last;
    low[axis] = high[axis] = side % 2 == 0 ? 0 : last[axis];
    fallbacks.push_back(
        {fmt::format("{}_{}{}", name, letters[axis], side % 2 == 0 ? "min" : "max"), block.faces(low, high)});
  }
}

/// Such a wall would be dropped, and the flow solved without it.
void BlockGrid::refuse_inner_walls() const {
  std::vector<bool> inner;
  const auto check = [&](const std::string& name, std::span<const Index> nodes) {
    const auto type = types.find(name);
    if (type == types.end() || !type->second.ends_with("wall")) return;
    if (inner.empty()) inner = inner_nodes(mesh);
    for (const Index node : nodes) {
      if (!inner[node]) continue;
      refuse(mesh, fmt::format("wall {} runs between cells that share its nodes, near {}\n"
                               "give a thin wall separate nodes on its two sides, or split the block there",
                               excerpt(name), describe_point(mesh.points[node], mesh.dimension)));
    }
  };
  for (const NodeSet& set : node_sets) check(set.name, set.nodes);
  for (const Boundary& boundary : mesh.boundaries) {
    for (const Face& face : boundary.faces) check(boundary.name, std::span(face.nodes).first(face.size()));
  }
}

/// Before the blocks are joined, which would close a wall of no thickness.
void BlockGrid::claim_declared_faces() {
  Boundary connected;
  for (const Connection& connection : connections) {
    for (const std::vector<Face>& side : connection.sides) {
      connected.faces.insert(connected.faces.end(), side.begin(), side.end());
    }
  }
  std::set<FaceKey> keys;
  add_keys(connected.faces, keys);
  for (Boundary& boundary : mesh.boundaries) {
    if (!types.contains(boundary.name)) remove_faces(boundary.faces, keys);
  }
  add_periodic_boundaries(mesh, connections, types);
  mesh.boundaries.insert(mesh.boundaries.begin(), std::move(connected));  // only to keep the others off its faces
  add_node_set_boundaries(mesh, node_sets);
  // A file that lists its connections has no others; in any other, these sets may hold cuts.
  if (!connections.empty()) add_weak_boundaries();
  mesh.boundaries.erase(mesh.boundaries.begin());
}

void BlockGrid::add_weak_boundaries() {
  add_node_set_boundaries(mesh, std::exchange(whole_zone_sets, {}));
  if (sections.empty()) return;
  std::set<FaceKey> taken;
  for (const Boundary& boundary : mesh.boundaries) add_keys(boundary.faces, taken);
  for (Boundary& section : std::exchange(sections, {})) {
    remove_faces(section.faces, taken);
    mesh.boundaries.push_back(std::move(section));
  }
}

void BlockGrid::join_blocks(Notes& notes) {
  const std::vector<Index> number = join_coincident_faces(mesh);
  for (Boundary& section : sections) renumber_faces(section.faces, number);
  for (Boundary& fallback : fallbacks) renumber_faces(fallback.faces, number);
  for (Connection& connection : connections) {
    for (std::vector<Face>& side : connection.sides) renumber_faces(side, number);
  }
  for (NodeSet& set : whole_zone_sets) {
    for (Index& node : set.nodes) node = number[node];
  }
  if (const std::size_t joined = number.size() - mesh.points.size(); joined > 0) {
    notes.push_back(fmt::format("{} points that repeat others along cuts and block faces are joined to them", joined));
  }
  close_open_connections(mesh, std::move(connections), types, notes);
}

void BlockGrid::name_the_rest(Notes& notes) {
  if (mesh.boundaries.empty() && name_external_flow_boundaries(mesh)) {
    notes.emplace_back("the file names no boundaries; they are named from the grid's shape");
    return;
  }
  const std::size_t named = mesh.boundaries.size();
  add_fallback_boundaries(mesh, fallbacks);
  for (std::size_t b = named; b < mesh.boundaries.size(); ++b) types[mesh.boundaries[b].name] = no_boundary_type;
}

Mesh BlockGrid::finish(bool join, Notes& notes) {
  const auto source = std::make_shared<MeshSource>();
  mesh.source = source;
  check_numbers(mesh);
  refuse_inner_walls();
  claim_declared_faces();
  if (join) join_blocks(notes);
  add_weak_boundaries();
  const std::set<std::string> given = labels_with_faces(mesh);
  for (const auto& [name, type] : types) {
    if (!given.contains(name)) notes.push_back(fmt::format("{} {} lists no face, and is ignored", type, excerpt(name)));
  }
  prepare_mesh(mesh, notes);
  const std::set<std::string> kept = labels_with_faces(mesh);
  std::erase_if(types, [&](const auto& entry) { return !kept.contains(entry.first); });
  name_the_rest(notes);
  for (std::size_t b = 0; b < mesh.boundaries.size(); ++b) mesh.boundaries[b].id = static_cast<std::int64_t>(b) + 1;
  source->boundary_types = std::move(types);
  return std::move(mesh);
}

}  // namespace fluctus

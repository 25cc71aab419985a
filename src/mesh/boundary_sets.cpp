#include "mesh/boundary_sets.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "mesh/prepare.hpp"
#include "mesh/source.hpp"

namespace fluctus {
namespace {

void merge_equal_labels(std::vector<Boundary>& boundaries) {
  std::map<std::string, Boundary*> first_with;
  for (Boundary& boundary : boundaries) {
    Boundary* first = first_with.emplace(label_of(boundary), &boundary).first->second;
    if (first == &boundary) continue;
    first->faces.insert(first->faces.end(), boundary.faces.begin(), boundary.faces.end());
    boundary.faces.clear();
  }
}

/// The positions of the sizes, from the least size to the greatest.
std::vector<std::size_t> smallest_first(const std::vector<std::size_t>& sizes) {
  std::vector<std::size_t> order(sizes.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return sizes[a] < sizes[b]; });
  return order;
}

/// Keeps, outward, those of a boundary's faces that lie on the mesh's boundary and have no owner yet.
void claim_faces(const Mesh& mesh, Boundary& boundary, const std::vector<CellSide>& sides,
                 std::vector<const Boundary*>& owners, std::vector<std::string>& notes) {
  std::vector<Face> kept;
  std::size_t inner = 0;
  std::size_t taken = 0;
  const Boundary* rival = nullptr;
  for (const Face& face : boundary.faces) {
    const std::span<const CellSide> found = find_sides(sides, face);
    if (found.empty()) {
      refuse(mesh, fmt::format("boundary \"{}\" has a face with {} that is not a side of any cell\n"
                               "export the cells and the boundaries together from the mesher",
                               label_of(boundary), describe_nodes(mesh, face.nodes.data(), face.size())));
    }
    const Boundary*& owner = owners[found.data() - sides.data()];
    if (found.size() > 1) {
      ++inner;
    } else if (owner == nullptr) {
      owner = &boundary;
      kept.push_back(found[0].face);
    } else if (owner != &boundary) {
      ++taken;
      rival = owner;
    }
  }
  if (inner > 0) {
    notes.push_back(
        fmt::format("{} of the {} faces of set \"{}\" lie between cells and are ignored: flow passes through", inner,
                    boundary.faces.size(), label_of(boundary)));
  }
  if (rival != nullptr) {
    notes.push_back(fmt::format("{} of the {} faces of set \"{}\" are left to sets that also hold them, such as \"{}\"",
                                taken, boundary.faces.size(), label_of(boundary), label_of(*rival)));
  }
  boundary.faces = std::move(kept);
}

/// Adds the faces to the boundary of that label, if there is one.
void add_boundary(Mesh& mesh, Boundary boundary) {
  if (boundary.faces.empty()) return;
  const auto same = std::find_if(mesh.boundaries.begin(), mesh.boundaries.end(),
                                 [&](const Boundary& other) { return label_of(other) == label_of(boundary); });
  if (same == mesh.boundaries.end()) {
    mesh.boundaries.push_back(std::move(boundary));
  } else {
    same->faces.insert(same->faces.end(), boundary.faces.begin(), boundary.faces.end());
  }
}

}  // namespace

std::vector<CellSide> unassigned_sides(const Mesh& mesh) {
  std::vector<CellSide> sides = exterior_sides(mesh);
  for (const Boundary& boundary : mesh.boundaries) {
    for (const Face& face : boundary.faces) {
      for (const CellSide& side : find_sides(sides, face)) sides[&side - sides.data()].cell = -1;
    }
  }
  std::erase_if(sides, [](const CellSide& side) { return side.cell < 0; });
  return sides;
}

std::vector<Face> faces_among(const std::vector<CellSide>& sides, std::vector<Index> nodes) {
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  const auto listed = [&](Index node) { return node < 0 || std::binary_search(nodes.begin(), nodes.end(), node); };
  std::vector<Face> faces;
  for (const Index least : nodes) {
    auto side = std::partition_point(sides.begin(), sides.end(), [&](const CellSide& s) { return s.key[0] < least; });
    for (; side != sides.end() && side->key[0] == least; ++side) {
      if (std::all_of(side->key.begin(), side->key.end(), listed)) faces.push_back(side->face);
    }
  }
  return faces;
}

void prepare_boundaries(Mesh& mesh, const std::vector<CellSide>& sides, std::vector<std::string>& notes) {
  merge_equal_labels(mesh.boundaries);
  std::vector<std::size_t> sizes;
  for (const Boundary& boundary : mesh.boundaries) sizes.push_back(boundary.faces.size());
  std::vector<const Boundary*> owners(sides.size());
  // The smaller of two sets is the more specific: "flap" says more than "all walls".
  for (const std::size_t b : smallest_first(sizes)) claim_faces(mesh, mesh.boundaries[b], sides, owners, notes);
  std::erase_if(mesh.boundaries, [](const Boundary& boundary) { return boundary.faces.empty(); });
}

std::vector<Face> unassigned_faces(const Mesh& mesh) {
  std::vector<Face> faces;
  for (const CellSide& side : unassigned_sides(mesh)) faces.push_back(side.face);
  return faces;
}

void add_fallback_boundaries(Mesh& mesh, const std::vector<Boundary>& fallbacks) {
  if (fallbacks.empty()) return;
  const std::vector<CellSide> sides = unassigned_sides(mesh);
  std::vector<bool> taken(sides.size());
  for (const Boundary& boundary : fallbacks) {
    std::vector<Face> kept;
    for (const Face& face : boundary.faces) {
      for (const CellSide& side : find_sides(sides, without_repeats(face))) {
        if (!taken[&side - sides.data()]) kept.push_back(side.face);
        taken[&side - sides.data()] = true;
      }
    }
    add_boundary(mesh, {boundary.name, std::move(kept), boundary.id});
  }
}

void add_node_set_boundaries(Mesh& mesh, const std::vector<NodeSet>& sets) {
  if (sets.empty()) return;
  std::vector<Face> left = unassigned_faces(mesh);
  std::vector<std::size_t> sizes;
  for (const NodeSet& set : sets) sizes.push_back(set.nodes.size());
  std::vector<std::vector<Face>> faces(sets.size());
  std::vector<std::size_t> last_set(mesh.points.size(), sets.size());
  for (const std::size_t s : smallest_first(sizes)) {
    for (const Index node : sets[s].nodes) {
      if (node < 0 || static_cast<std::size_t>(node) >= last_set.size()) {
        refuse(mesh, fmt::format("node set {} names node {}, but there are {} nodes", sets[s].id,
                                 node_number(mesh, node), last_set.size()));
      }
      last_set[node] = s;
    }
    std::erase_if(left, [&](const Face& face) {
      const bool held = std::all_of(face.nodes.begin(), face.nodes.end(),
                                    [&](Index node) { return node < 0 || last_set[node] == s; });
      if (held) faces[s].push_back(face);
      return held;
    });
  }
  for (std::size_t s = 0; s < sets.size(); ++s) add_boundary(mesh, {sets[s].name, std::move(faces[s]), sets[s].id});
}

}  // namespace fluctus
